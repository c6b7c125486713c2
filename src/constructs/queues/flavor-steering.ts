// Kueue chooses a flavor without looking at nodes. These additions to a pod make it choose the right one.
import type { NodeSelectorRequirement, PodTemplateSpec } from '../../imports/types';
import { isSetByPlatform } from '../../scheduling/inventory/providers';
import { blockingTaints } from '../../scheduling/kubernetes/taints';
import { entryOf } from '../../scheduling/model/labels';
import { isExtendedResource } from '../../scheduling/model/resources';
import { TOPOLOGY_ANNOTATIONS } from '../../scheduling/model/topology';
import type { NodePool } from '../pools/node-pool';
import { applyPatches, type Patch } from '../props/patch';

export function hasAccelerators(pool: NodePool): boolean {
  return offers(pool, pool.gpuResource) || pool.accelerator !== undefined;
}

function offers(pool: NodePool, resource: string): boolean {
  return (pool._allocatable.get(resource) ?? 0n) > 0n;
}

/** Keeps a pod to the flavors that are meant for it, out of those of `pools`, its queue's. */
export function steerToFlavors(
  template: PodTemplateSpec,
  pool: NodePool | undefined,
  pools: readonly NodePool[],
): PodTemplateSpec {
  const open = pools.filter((each) => mayTake(template, each));
  const meant = pool ? open.filter((each) => each === pool) : suitable(template, open);
  if (meant.length === 0) return template;
  const others = open.filter((each) => !meant.includes(each));
  return applyPatches(template, avoiding(template, others, meant), joiningTopology(template, meant, pools));
}

/** Kueue compares only the labels that a flavor has, so a selector on other keys does not rule it out. */
function mayTake({ spec }: PodTemplateSpec, { nodeSelector, taints }: NodePool): boolean {
  const agrees = Object.entries(nodeSelector).every(
    ([key, value]) => (entryOf(spec?.nodeSelector, key) ?? value) === value,
  );
  return agrees && blockingTaints(taints, spec?.tolerations).length === 0;
}

/** For a pod that names no pool: those with its devices, or with no accelerators if it needs none. */
function suitable({ spec }: PodTemplateSpec, pools: readonly NodePool[]): NodePool[] {
  const limits = spec?.containers.flatMap(({ resources }) => Object.keys(resources?.limits ?? {})) ?? [];
  const devices = limits.filter(isExtendedResource);
  const able = pools.filter((pool) => devices.every((device) => offers(pool, device)));
  const plain = able.filter((pool) => !hasAccelerators(pool));
  return plain.length > 0 && spec?.nodeSelector === undefined ? plain : able;
}

/** Rules out each other pool by a label that it has and the meant ones lack. The user's own node affinity stands. */
function avoiding(
  { spec }: PodTemplateSpec,
  others: readonly NodePool[],
  meant: readonly NodePool[],
): Patch<PodTemplateSpec> | undefined {
  const matchExpressions = others.flatMap((other): NodeSelectorRequirement[] => {
    const label = Object.entries(other.nodeSelector).find(([key, value]) =>
      meant.every(({ nodeSelector }) => {
        const own = entryOf(nodeSelector, key);
        return own === undefined ? !isSetByPlatform(key, undefined) : own !== value;
      }),
    );
    return label ? [{ key: label[0], operator: 'NotIn', values: [label[1]] }] : [];
  });
  if (matchExpressions.length === 0 || spec?.affinity?.nodeAffinity?.requiredDuringSchedulingIgnoredDuringExecution)
    return undefined;
  const required = { nodeSelectorTerms: [{ matchExpressions }] };
  return { spec: { affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: required } } } };
}

/** In a queue that also has plain flavors, Kueue gives one with a topology only to pods that ask for topology. */
function joiningTopology(
  { metadata }: PodTemplateSpec,
  meant: readonly NodePool[],
  pools: readonly NodePool[],
): Patch<PodTemplateSpec> | undefined {
  const hasTopology = (pool: NodePool): boolean => pool._spec.topology !== undefined;
  const asks = Object.values(TOPOLOGY_ANNOTATIONS).some((key) => entryOf(metadata?.annotations, key) !== undefined);
  if (asks || !meant.every(hasTopology) || pools.every(hasTopology)) return undefined;
  return { metadata: { annotations: { [TOPOLOGY_ANNOTATIONS.unconstrained]: 'true' } } };
}
