import type { Container, PodSpec } from '../../../imports/types';
import { DEFAULT_QUEUE, EXEMPT_NAMESPACES, QUEUE_LABEL } from '../../kueue/queue-name';
import { byName } from '../../kueue/topology/tree';
import type { Pod } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import { parseInt64 } from '../../model/labels';
import type { Manifest } from '../../model/manifest';
import { groupBy, memoize } from '../../model/memoize';
import { formatResources, parseResources } from '../../model/resources';
import type { Scope } from '../../scope';
import { topLevel } from './define';

export const GROUP_NAME_KEY = 'kueue.x-k8s.io/pod-group-name';
export const GROUP_COUNT_ANNOTATION = 'kueue.x-k8s.io/pod-group-total-count';
const FAST_ADMISSION_ANNOTATION = 'kueue.x-k8s.io/pod-group-fast-admission';
const ROLE_ANNOTATION = 'kueue.x-k8s.io/role-hash';

/** The pods that Kueue admits as one. */
export interface PodGroup {
  readonly name: string;
  /** By name, since Kueue meets them in no fixed order. */
  readonly pods: readonly [Manifest<Pod>, ...Manifest<Pod>[]];
  /** As the first pod states it. */
  readonly total: number;
  /** Whether Kueue may admit it on sight of one pod. */
  readonly isFast: boolean;
  /** Whether some member was refused or has finished, and so is not among `pods`. */
  readonly hasOthers: boolean;
}

/** A value that Kueue reads from an annotation, or else from the label of the same key. */
export function identifier(pod: Field, key: string): Field<string> | undefined {
  const places = [pod.at('metadata', 'annotations', key), pod.at('metadata', 'labels', key)];
  return places.find((place): place is Field<string> => typeof place.value === 'string' && place.value !== '');
}

export function totalCountField(pod: Field): Field<string | undefined> {
  return pod.at('metadata', 'annotations', GROUP_COUNT_ANNOTATION) as Field<string | undefined>;
}

export function totalCountOf(pod: Field): number | undefined {
  const total = parseInt64(totalCountField(pod).value);
  return total !== undefined && total > 0n ? Number(total) : undefined;
}

export function asksFastAdmission(pod: Manifest): boolean {
  return pod.annotation(FAST_ADMISSION_ANNOTATION) === 'true';
}

export function queueOfPod(pod: Manifest, scope: Scope): string | undefined {
  if (EXEMPT_NAMESPACES.includes(pod.namespace)) return undefined;
  return pod.label(QUEUE_LABEL) || scope.find('LocalQueue', DEFAULT_QUEUE, pod.namespace)?.name;
}

function hasFinished({ root }: Manifest): boolean {
  const phase = root.at('status', 'phase').value;
  return phase === 'Succeeded' || phase === 'Failed';
}

/** The pods that stand for themselves, and still need room. */
export const barePodsOf = memoize((scope: Scope): readonly Manifest<Pod>[] =>
  topLevel(scope, 'Pod').filter((pod) => !hasFinished(pod)),
);

function groupKey(pod: Manifest): string | undefined {
  const name = identifier(pod.root, GROUP_NAME_KEY)?.value;
  return name && `${pod.namespace}/${name}`;
}

/** Pods that share a group name are a group only once one of them has a queue. */
export const podGroupsOf = memoize((scope: Scope): readonly PodGroup[] => {
  const others = new Set([...scope.refused('Pod'), ...scope.all('Pod').filter(hasFinished)].map(groupKey));
  return [...groupBy(barePodsOf(scope), groupKey)].flatMap(([key, pods]) => {
    if (key === undefined) return [];
    const [first] = pods.sort(byName);
    const [name, total] = [identifier(first.root, GROUP_NAME_KEY)?.value, totalCountOf(first.root)];
    if (name === undefined || total === undefined || !pods.some((pod) => queueOfPod(pod, scope))) return [];
    return [{ name, pods, total, isFast: pods.some(asksFastAdmission), hasOthers: others.has(key) }];
  });
});

function requestsOf({ resources }: Pick<PodSpec | Container, 'resources'>): object {
  return formatResources(parseResources({ ...resources?.limits, ...resources?.requests }));
}

/** Sorts keys, and drops what is empty, as a round trip through Go's types does. */
function canonical(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value);
  if (entries.length === 0) return undefined;
  return Array.isArray(value) ? value : Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Equal for the pods that Kueue puts in one pod set. */
export function shapeOf(pod: Manifest<Pod>): string {
  const { spec } = pod.body;
  const containers = [spec.initContainers ?? [], spec.containers].map((list) =>
    list.map((container) => [requestsOf(container), container.ports]),
  );
  const placement = [spec.nodeSelector, spec.affinity, spec.tolerations, spec.topologySpreadConstraints];
  const rest = [spec.runtimeClassName, spec.priorityClassName, spec.overhead, spec.resourceClaims, requestsOf(spec)];
  return pod.annotation(ROLE_ANNOTATION) ?? JSON.stringify([containers, placement, rest], canonical);
}
