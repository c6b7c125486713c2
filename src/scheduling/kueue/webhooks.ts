// What Kueue's job webhooks get to see.
import { type RayClusterView, rayClustersOf } from '../kuberay/cluster';
import { extended } from '../model/extended';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { QueuedPodSet, Workload } from '../model/workload';
import { workloadsOf } from '../readers';
import type { Scope } from '../scope';
import { DEFAULT_QUEUE, EXEMPT_NAMESPACES, QUEUE_LABEL, queueNameOf } from './queue-name';

/** The workloads whose metadata the webhooks validate, with or without a queue. */
export const webhookWorkloadsOf = memoize((scope: Scope): readonly Workload[] =>
  workloadsOf(scope).filter(({ queueing, manifest }) => queueing && !EXEMPT_NAMESPACES.includes(manifest.namespace)),
);

export const queuedWorkloadsOf = memoize((scope: Scope): readonly Workload[] =>
  webhookWorkloadsOf(scope).filter((workload) => queueNameOf(workload, scope) !== undefined),
);

export const queuedClustersOf = memoize(
  (scope: Scope): readonly (RayClusterView & { readonly workload: Workload })[] => {
    const queued = new Map(queuedWorkloadsOf(scope).map((workload) => [workload.manifest, workload]));
    return rayClustersOf(scope).flatMap((cluster) => {
      const workload = queued.get(cluster.manifest);
      return workload ? [extended(cluster, { workload })] : [];
    });
  },
);

/** For a queued Ray object: why Kueue's rules apply to it, when its own labels do not say. */
export function defaultQueueNotes(manifest: Manifest): string[] {
  if (manifest.type !== 'RayCronJob' && manifest.label(QUEUE_LABEL)) return [];
  return [`the LocalQueue \`${DEFAULT_QUEUE}\` takes every workload of its namespace that names no queue`];
}

/** The field that gives a pod set its name: a `groupName` or `name` beside its template, or further up. */
export function podSetNameField({ name, template }: QueuedPodSet): Field | undefined {
  const { path, manifest } = template;
  return path
    .map((_, up) => manifest.root.at(...path.slice(0, -1 - up)))
    .flatMap((owner) => [owner.at('groupName'), owner.at('name')])
    .find(({ value }) => typeof value === 'string' && value.toLowerCase() === name);
}
