import { type TopologyAnnotations, topologyAnnotationsOf } from '../../kueue/topology/request';
import { memoize } from '../../model/memoize';
import type { QueuedPodSet, Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';

export interface AnnotatedPodSet {
  readonly workload: Workload;
  readonly podSet: QueuedPodSet;
  readonly annotations: TopologyAnnotations;
}

/** The pod sets that carry topology annotations. Kueue's webhooks judge them with or without a queue. */
export const annotatedPodSets = memoize((scope: Scope): readonly AnnotatedPodSet[] => {
  if (!scope.target.gateIsOn('TopologyAwareScheduling')) return [];
  return workloadsOf(scope).flatMap((workload) =>
    (workload.queueing?.podSets ?? []).flatMap((podSet) => {
      const annotations = topologyAnnotationsOf(podSet);
      return annotations ? [{ workload, podSet, annotations }] : [];
    }),
  );
});

/** The RayJob webhook passes over the submitter's template. */
export function isSeenByWebhook({ workload, podSet }: AnnotatedPodSet): boolean {
  return !(podSet.name === 'submitter' && workload.manifest.is('RayJob', 'RayCronJob'));
}

/** The last part of an annotation's key, in backticks. */
export function shortName({ path }: TopologyAnnotations[keyof TopologyAnnotations]): string {
  return `\`${String(path.at(-1)).replace(/^.*\//, '')}\``;
}
