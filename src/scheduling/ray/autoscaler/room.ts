import type { RayClusterView } from '../../kuberay/cluster';
import { placementOf } from '../../kubernetes/placement';
import { admissionOf } from '../../kueue/admission';
import { groupBy, memoize } from '../../model/memoize';
import { counted } from '../../model/wording';
import type { PodSet, Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import type { Launches } from './launches';

/** Whether Kueue and the scheduler can place a cluster with its launches, on an otherwise empty Kubernetes cluster. */
export interface Room {
  readonly verdict: 'fits' | 'never' | 'unknown';
  /** Why not, or what could not be judged. */
  readonly reasons: readonly string[];
  /** Set when the cluster cannot be placed even without the launches. */
  readonly failsAtCreation?: boolean;
}

const workloadsByManifest = memoize((scope: Scope) => groupBy(workloadsOf(scope), ({ manifest }) => manifest));

export function roomFor(cluster: RayClusterView, launches: Launches, scope: Scope): Room {
  const [workload] = workloadsByManifest(scope).get(cluster.manifest) ?? [];
  if (!workload) return { verdict: 'unknown', reasons: ['its pods are not known'] };
  if (isRefused(workload, scope)) {
    return {
      verdict: 'never',
      reasons: ['it cannot be placed at the size that it starts with'],
      failsAtCreation: true,
    };
  }
  // The reader lists a pod set for each group, in the groups' order.
  const extra = new Map(
    workload.podSets.map((podSet, index) => {
      const group = cluster.groups[index];
      return [podSet, (group && launches.pods.get(group)) ?? 0];
    }),
  );
  const larger = launches.pods.size > 0 ? grown(workload, extra) : workload;
  if (isRefused(larger, scope)) return { verdict: 'never', reasons: limitsPassed(workload, larger, extra, scope) };

  const [admission, placement] = [admissionOf(larger, scope), placementOf(larger, scope)];
  const queueDoubts =
    admission.status === 'unknown' ? [admission.reason] : admission.status === 'admitted' ? admission.unchecked : [];
  const reasons = [...new Set([...(workload.unchecked ?? []), ...queueDoubts, ...placement.unchecked])];
  return { verdict: placement.verdict === 'fits' && reasons.length === 0 ? 'fits' : 'unknown', reasons };
}

export function isRefused(workload: Workload, scope: Scope): boolean {
  return admissionOf(workload, scope).status === 'never' || placementOf(workload, scope).verdict === 'never';
}

function grown(workload: Workload, extra: ReadonlyMap<PodSet, number>): Workload {
  const more = (podSet: PodSet): number => extra.get(podSet) ?? 0;
  const larger = new Map(workload.podSets.map((podSet) => [podSet, { ...podSet, count: podSet.count + more(podSet) }]));
  const queueing = workload.queueing && {
    ...workload.queueing,
    podSets: workload.queueing.podSets.map((queued) => {
      const pods = larger.get(queued.pods) ?? queued.pods;
      // When the autoscaler scales a group it writes the whole count, which Kueue then sees.
      return { ...queued, pods, count: more(queued.pods) > 0 ? pods.count : queued.count };
    }),
  };
  return { ...workload, podSets: [...larger.values()], queueing };
}

function limitsPassed(
  workload: Workload,
  larger: Workload,
  extra: ReadonlyMap<PodSet, number>,
  scope: Scope,
): string[] {
  const admission = admissionOf(workload, scope);
  const bounded = [
    ...placementOf(workload, scope).podSets,
    ...(admission.status === 'admitted' ? admission.assignments : []),
  ];
  const passed = bounded.flatMap(({ podSet, ceiling }) => {
    const pods = podSet.count + (extra.get(podSet) ?? 0);
    if (!ceiling || pods <= ceiling.pods) return [];
    return `group \`${podSet.name}\` would have ${counted(pods, 'pod')}, but the most is ${ceiling.pods}, set by ${ceiling.cause}`;
  });
  const limit = admissionOf(larger, scope).status === 'never' ? 'the queue does not admit' : 'there is no room for';
  return passed.length > 0 ? passed : [`${limit} all the new workers together`];
}
