import { DEFAULT_QUEUE, QUEUE_LABEL } from '../../scheduling/kueue/queue-name';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { cached, memoize } from '../../scheduling/model/memoize';
import { isPlainObject } from '../props/schemas';
import type { RenderPass } from '../synth/render-pass';

/** Stands for all the queues of a namespace, to whose pods a LimitRange adds requests. */
const EVERY_QUEUE = '';
const RESOURCE_LISTS = new Set(['requests', 'limits', 'default', 'defaultRequest']);
/** Claims ask for `storage` in the same words, and no container may ask for `pods`. */
const NOT_REQUESTS = new Set(['storage', 'pods']);

/** The names of the resources that the App's objects request through one LocalQueue. */
export function requestedResources(pass: RenderPass, queue: string, namespace = 'default'): string[] {
  return [queue, EVERY_QUEUE].flatMap((name) => [...(indexOf(pass).get(name)?.get(namespace) ?? [])]);
}

/** The namespaces in which the App's objects go to a LocalQueue of this name. */
export function namespacesUsing(pass: RenderPass, queue: string): string[] {
  return [...(indexOf(pass).get(queue)?.keys() ?? [])];
}

/** Resource names by queue, then by namespace. */
type Usage = Map<string, Map<string, Set<string>>>;

/** Any kind may be queued, so objects are searched by shape. Kueue's own are skipped: they are what is being made. */
const indexOf = memoize((pass: RenderPass): Usage => {
  const index: Usage = new Map();
  for (const apiObject of pass.apiObjects.filter(({ apiGroup }) => apiGroup !== 'kueue.x-k8s.io')) {
    const object = pass.render(apiObject);
    const { queue, resources } = survey(object);
    const name = object.kind === 'LimitRange' ? EVERY_QUEUE : (queue ?? DEFAULT_QUEUE);
    if (queue === undefined && resources.length === 0) continue;
    const byNamespace = cached(index, name, () => new Map<string, Set<string>>());
    const known = cached(byNamespace, object.metadata?.namespace ?? 'default', () => new Set<string>());
    for (const resource of resources) known.add(resource);
  }
  return index;
});

function survey(object: KubernetesObject): { queue?: string; resources: string[] } {
  const found: { queue?: string; resources: string[] } = { resources: [] };
  const visit = (value: unknown, key: string, parentKey: string): void => {
    if (Array.isArray(value)) for (const item of value) visit(item, key, parentKey);
    if (!isPlainObject(value)) return;
    const queue = key === 'labels' ? value[QUEUE_LABEL] : undefined;
    if (typeof queue === 'string') found.queue ??= queue;
    const holdsLists = object.kind === 'LimitRange' ? parentKey === 'limits' : parentKey.startsWith('resources');
    if (holdsLists && RESOURCE_LISTS.has(key)) {
      found.resources.push(...Object.keys(value).filter((name) => !NOT_REQUESTS.has(name)));
    }
    for (const [childKey, child] of Object.entries(value)) visit(child, childKey, key);
  };
  visit(object, '', '');
  return found;
}
