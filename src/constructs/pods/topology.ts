import { z } from 'zod';
import { TOPOLOGY_ANNOTATIONS } from '../../scheduling/model/topology';
import type { PropSite } from '../props/props-error';
import { count, strictProps, text } from '../props/schemas';

/** Cuts a set of pods into equal parts, each of which stays within one domain. */
export interface TopologySlice {
  /** The node label of the level that holds a slice. */
  readonly level: string;
  /** Pods in each slice. @default - for the last layer, the pods of one replica: a Ray group's `numOfHosts` */
  readonly size?: number;
}

/** How close together Kueue puts a set of pods. Levels are the node labels in the pool's `topology`. */
export interface PodTopology {
  /** All the pods go in one domain of this level, or they wait. @default - not required */
  readonly required?: string;
  /** One domain of this level is tried first, then each coarser level. @default - not preferred */
  readonly preferred?: string;
  /** The pods go anywhere, filling the fullest domains first. @default false */
  readonly unconstrained?: boolean;
  /** Slices, or up to three layers of them from coarse to fine. @default - the set is not cut */
  readonly slices?: TopologySlice | readonly TopologySlice[];
  /** Two sets that give one name here share a domain, as a leader does with its workers. @default - none */
  readonly group?: string;
}

const slice = strictProps<TopologySlice>({ level: text, size: count(1).optional() });

export const podTopologySchema = strictProps<PodTopology>({
  required: text.optional(),
  preferred: text.optional(),
  unconstrained: z.boolean().optional(),
  slices: z.union([slice, z.array(slice).min(1)], 'give `{ level, size }`, or a list of them').optional(),
  group: text.optional(),
});

/** Kueue's annotations for a pod template. `replicaSize` is the default size of the finest slices. */
export function topologyAnnotations(
  topology: PodTopology,
  site: PropSite,
  replicaSize?: number,
): Record<string, string> {
  const { required, preferred, slices = [], group } = topology;
  const unconstrained = topology.unconstrained ? 'true' : undefined;
  site.atMostOne({ required, preferred, unconstrained }, 'required', 'preferred', 'unconstrained');

  const layers = [slices].flat().map(({ level, size }, index, all) => {
    const pods = size ?? (index === all.length - 1 ? replicaSize : undefined);
    if (pods !== undefined) return { topology: level, size: pods };
    const at = Array.isArray(slices) ? site.at('slices', index) : site.at('slices');
    throw at.at('size').error('is required', 'give the number of pods in each slice');
  });
  const only = layers.length === 1 ? layers[0] : undefined;
  const values: Record<keyof typeof TOPOLOGY_ANNOTATIONS, string | undefined> = {
    required,
    preferred,
    unconstrained,
    group,
    sliceLevel: only?.topology,
    sliceSize: only && String(only.size),
    layers: layers.length > 1 ? JSON.stringify(layers) : undefined,
  };
  return Object.fromEntries(
    Object.entries(TOPOLOGY_ANNOTATIONS).flatMap(([name, key]) => {
      const value = values[name as keyof typeof values];
      return value === undefined ? [] : [[key, value]];
    }),
  );
}
