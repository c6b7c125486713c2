import type { ObjectMeta, PodTemplateSpec } from '../../../imports/types';
import { MULTIKUEUE_CONTROLLER } from '../../kueue/cluster-queue';
import type { Field } from '../../model/field';
import type { Manifest } from '../../model/manifest';
import type { PodSet, QueuedPodSet, Workload } from '../../model/workload';
import { withoutConstraintsOn } from './varying-labels';

export interface Part extends PodSet {
  /** Where Kueue's view differs from the pods, or false if Kueue does not count them. */
  readonly queued?: Partial<Pick<QueuedPodSet, 'name' | 'minCount' | 'template'>> | false;
}

export interface Outline extends Partial<Pick<Workload, 'members' | 'copies' | 'copiesField' | 'unchecked'>> {
  readonly parts: readonly Part[];
  readonly finishes: boolean;
  readonly suspended?: boolean;
  /** The labels that the controller sets to different values within a pod set. */
  readonly varyingLabels?: readonly string[];
  /** The names of the parts that run at one time. */
  readonly phases?: readonly (readonly string[])[];
  /** Where Kueue reads its labels, if not in the object's own metadata. */
  readonly queueMetadata?: Field<PodTemplateSpec['metadata']>;
  /** Why this cluster's scheduler does not place the pods. */
  readonly elsewhere?: string;
}

/** A workload from what is particular to its kind. */
export function assemble(manifest: Manifest, outline: Outline): Workload {
  const { varyingLabels = [], elsewhere } = outline;
  const parts = outline.parts.map(({ queued, count, ...pods }) => ({
    queued,
    // Some operators accept a negative count, and make no pods.
    ...withoutConstraintsOn(varyingLabels, { ...pods, count: Math.max(0, count) }),
  }));
  const podSets = parts.map(({ pods }) => pods);
  return {
    manifest,
    members: outline.members,
    podSets,
    copies: outline.copies ?? 1,
    copiesField: outline.copiesField,
    phases: outline.phases?.map((names) => podSets.filter(({ name }) => names.includes(name))),
    finishes: outline.finishes,
    suspended: outline.suspended ?? false,
    queueing: {
      metadata: outline.queueMetadata ?? (manifest.root.at('metadata') as Field<ObjectMeta | undefined>),
      podSets: parts.flatMap(({ pods, queued }) => (queued === false ? [] : { ...asQueued(pods), ...queued })),
    },
    placedElsewhere: elsewhere !== undefined,
    unchecked: [
      ...(elsewhere === undefined ? [] : [elsewhere]),
      ...(outline.unchecked ?? []),
      ...parts.flatMap(({ unchecked }) => unchecked),
    ],
  };
}

function asQueued(pods: PodSet): QueuedPodSet {
  const { name, count, countField, template } = pods;
  return { name: name.toLowerCase(), count, countField, template, pods };
}

/** Why the pods are not this cluster's to place, when `managedBy` names another controller than the kind's own. */
export function managedElsewhere(managedBy: string | undefined, own: string): string | undefined {
  if (managedBy === undefined || managedBy === own) return undefined;
  return managedBy === MULTIKUEUE_CONTROLLER
    ? 'MultiKueue runs it on another cluster'
    : `it is managed by \`${managedBy}\``;
}
