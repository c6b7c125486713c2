// What Kueue's job webhooks get to see.
import type { PodTemplateSpec } from '../../imports/types';
import { type RayClusterView, rayClustersOf } from '../kuberay/cluster';
import { extended } from '../model/extended';
import type { Field } from '../model/field';
import { entryOf } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { QueuedPodSet, Workload } from '../model/workload';
import { workloadsOf } from '../readers';
import { lonePod } from '../readers/neighbours/pod';
import type { Scope } from '../scope';
import { DEFAULT_QUEUE, EXEMPT_NAMESPACES, jobTemplatesOf, QUEUE_LABEL, queueNameOf } from './queue-name';

/** The workloads of the kinds and namespaces that Kueue manages, with or without a queue. */
export const watchedWorkloadsOf = memoize((scope: Scope): readonly Workload[] =>
  workloadsOf(scope).filter(({ queueing, manifest }) => queueing && !EXEMPT_NAMESPACES.includes(manifest.namespace)),
);

/** The same as the webhooks validate them, which is one object at a time: each pod of a group stands alone. */
export const webhookWorkloadsOf = memoize((scope: Scope): readonly Workload[] =>
  watchedWorkloadsOf(scope).flatMap((workload) =>
    workload.members
      ? [workload.manifest, ...workload.members].flatMap((pod) => (pod.is('Pod') ? lonePod(pod) : []))
      : workload,
  ),
);

export const queuedWorkloadsOf = memoize((scope: Scope): readonly Workload[] =>
  watchedWorkloadsOf(scope).filter((workload) => queueNameOf(workload, scope) !== undefined),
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

/** The first place, on the object or a template, that has the key. */
export function strayEntry({ manifest, podSets, queueing }: Workload, key: string): Field | undefined {
  // The pods of a Deployment are queued one by one in any case, so their own metadata serves.
  const templates = manifest.type === 'Deployment' ? [] : podSets.map(({ template }) => template);
  const counted = queueing ? [queueing.metadata] : [];
  const places = [
    manifest.root.at('metadata') as Field<PodTemplateSpec['metadata']>,
    ...counted,
    ...jobTemplatesOf(manifest),
    ...templates.map((template) => template.get('metadata')),
  ];
  for (const metadata of places) {
    const place = (['labels', 'annotations'] as const).find(
      (each) => entryOf(metadata.value?.[each], key) !== undefined,
    );
    if (place) return metadata.at(place, key);
  }
  return undefined;
}
