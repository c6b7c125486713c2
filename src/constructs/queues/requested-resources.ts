import type { KubernetesObject } from '../../scheduling/model/manifest';
import { cached, memoize } from '../../scheduling/model/memoize';
import { isPlainObject } from '../props/schemas';
import type { RenderPass } from '../synth/render-pass';
import { QUEUE_LABEL } from './queue';

/** Kueue gives the LocalQueue of this name to every workload that names none. */
const DEFAULT_QUEUE = 'default';
/** Stands for all the queues of a namespace, to whose pods a LimitRange adds requests. */
const EVERY_QUEUE = '';
const RESOURCE_LISTS = new Set(['requests', 'limits', 'default', 'defaultRequest']);
/** Claims ask for `storage` in the same words, and no container may ask for `pods`. */
const NOT_REQUESTS = new Set(['storage', 'pods']);

/** The names of the resources that the App's objects request through one LocalQueue. */
export function requestedResources(pass: RenderPass, queue: string, namespace: string | undefined): string[] {
  const index = indexOf(pass);
  return [queue, EVERY_QUEUE].flatMap((name) => [...(index.get(keyOf(name, namespace)) ?? [])]);
}

function keyOf(queue: string, namespace = 'default'): string {
  return `${namespace}/${queue}`;
}

/** Any kind may be queued, so objects are searched by shape. Kueue's own are skipped: they are what is being made. */
const indexOf = memoize((pass: RenderPass): ReadonlyMap<string, ReadonlySet<string>> => {
  const index = new Map<string, Set<string>>();
  for (const apiObject of pass.apiObjects.filter(({ apiGroup }) => apiGroup !== 'kueue.x-k8s.io')) {
    const object = pass.render(apiObject);
    const { queue, resources } = survey(object);
    const name = object.kind === 'LimitRange' ? EVERY_QUEUE : (queue ?? DEFAULT_QUEUE);
    const known = cached(index, keyOf(name, object.metadata?.namespace), () => new Set<string>());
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
