import { type Annotation, type TopologyAnnotations, topologyAnnotationsOf } from '../../kueue/topology/request';
import { watchedWorkloadsOf, webhookWorkloadsOf } from '../../kueue/webhooks';
import { type Finding, notChecked, type Outcome } from '../../model/finding';
import { memoize } from '../../model/memoize';
import { TOPOLOGY_ANNOTATIONS } from '../../model/topology';
import type { QueuedPodSet, Workload } from '../../model/workload';
import type { Scope } from '../../scope';

export interface AnnotatedPodSet {
  readonly workload: Workload;
  readonly podSet: QueuedPodSet;
  readonly annotations: TopologyAnnotations;
}

function annotatedIn(workloads: readonly Workload[], { target }: Scope): AnnotatedPodSet[] {
  if (!target.gateIsOn('TopologyAwareScheduling')) return [];
  return workloads.flatMap((workload) =>
    (workload.queueing?.podSets ?? []).flatMap((podSet) => {
      const annotations = topologyAnnotationsOf(podSet);
      return annotations ? [{ workload, podSet, annotations }] : [];
    }),
  );
}

/** The pod sets that carry topology annotations. */
export const annotatedPodSets = memoize((scope: Scope) => annotatedIn(watchedWorkloadsOf(scope), scope));

/** The same as Kueue's webhooks judge them, with or without a queue. */
export const annotatedTemplates = memoize((scope: Scope) => annotatedIn(webhookWorkloadsOf(scope), scope));

/** A fault that only the webhook for batch Jobs finds, once an operator makes one from the template. */
export function refusedWithItsJob(finding: Finding): Outcome[] {
  const reason = 'Kueue refuses a Job that is made for it, unless its integration for batch Jobs is off';
  return [{ ...finding, notes: [reason], unproven: true }, notChecked(finding.at.manifest, reason)];
}

/** The last part of the key of one of these annotations, in backticks. The path of a TrainJob's does not show it. */
export function shortName(annotations: TopologyAnnotations, at: Annotation): string {
  const names = Object.keys(annotations) as (keyof TopologyAnnotations)[];
  const name = names.find((each) => annotations[each] === at);
  return `\`${name && TOPOLOGY_ANNOTATIONS[name].replace(/^.*\//, '')}\``;
}
