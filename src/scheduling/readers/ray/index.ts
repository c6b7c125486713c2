import type { PodTemplateSpec } from '../../../imports/types';
import { declaredClusterOf, jobSpecOf, RAY_KINDS, selectsCluster } from '../../kuberay/cluster';
import { isManagedByMultiKueue } from '../../kuberay/features';
import type { Field } from '../../model/field';
import type { Manifest } from '../../model/manifest';
import { memoize } from '../../model/memoize';
import type { Workload } from '../../model/workload';
import type { Target } from '../../options';
import { withoutConstraintsOn } from '../neighbours/varying-labels';
import type { Reader } from '../reader';
import { groupPods, INDEX_LABELS } from './pods';
import { queuedGroup, queuedSubmitter } from './queued';
import { submitterPods } from './submitter';

/** The labels that only a batch scheduler's integration reads. */
const BATCH_SCHEDULER_LABELS = [
  'ray.io/scheduler-name',
  'ray.io/gang-scheduling-enabled',
  'volcano.sh/queue-name',
  'yunikorn.apache.org/queue',
  'yunikorn.apache.org/app-id',
  'kai.scheduler/queue',
];

/** A manifest belongs to one check, and so to one target: its pods are built once for all stages. */
const podsOf = memoize((manifest: Manifest, target: Target): Pick<Workload, 'podSets' | 'queueing' | 'unchecked'> => {
  const job = jobSpecOf(manifest);
  const submitter = job && submitterPods(job);
  const cluster = selectsCluster(job) ? undefined : declaredClusterOf(manifest);
  if (!cluster) return { podSets: submitter ? [submitter] : [] };

  const varying = target.gateIsOn('RayMultiHostIndexing') ? INDEX_LABELS : [];
  const built = cluster.groups.map((group) => ({
    group,
    ...withoutConstraintsOn(varying, groupPods(cluster, group, target)),
  }));
  const queued = built.map(({ group, pods }) => queuedGroup(cluster, group, pods));
  if (submitter) queued.push(queuedSubmitter(submitter));
  const metadata = manifest.root.at('metadata') as Field<PodTemplateSpec['metadata']>;
  return {
    podSets: queued.map(({ pods }) => pods),
    unchecked: built.flatMap(({ unchecked }) => unchecked),
    // The RayJobs of a RayCronJob get none of its labels or annotations.
    queueing: { metadata: manifest.type === 'RayCronJob' ? metadata.holding({}) : metadata, podSets: queued },
  };
});

function placedElsewhere(manifest: Manifest): string | undefined {
  if (isManagedByMultiKueue(manifest)) return 'MultiKueue runs it on another cluster';
  if (manifest.type === 'RayCronJob') return undefined;
  const label = BATCH_SCHEDULER_LABELS.find((key) => manifest.label(key) !== undefined);
  return label && `the label \`${label}\` hands its pods to a batch scheduler`;
}

function rayWorkload(manifest: Manifest, target: Target): Workload {
  const job = jobSpecOf(manifest);
  const elsewhere = placedElsewhere(manifest);
  const pods = podsOf(manifest, target);
  const unchecked = [
    ...(pods.unchecked ?? []),
    ...(elsewhere ? [elsewhere] : []),
    ...(selectsCluster(job) ? ['it runs on a cluster that it selects, which is judged on its own'] : []),
  ];
  return {
    manifest,
    ...pods,
    copies: 1,
    finishes: job !== undefined,
    suspended: manifest.root.at('spec', 'suspend').value === true,
    placedElsewhere: elsewhere !== undefined,
    unchecked,
  };
}

export const rayReaders: readonly Reader[] = [
  { kinds: RAY_KINDS, read: (scope) => scope.all(...RAY_KINDS).map((manifest) => rayWorkload(manifest, scope.target)) },
];
