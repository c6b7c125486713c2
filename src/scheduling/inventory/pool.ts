import { HOSTNAME_LABEL, type Labels, type Requirement } from '../model/labels';
import type { Manifest } from '../model/manifest';
import type { NodeGroup } from '../model/node-group';
import { DEFAULT_GPU_RESOURCE, type NodePoolDocument, type NodePoolSpec, type NodeTaint } from '../model/node-pool';
import { UNIT } from '../model/quantity';
import { parseResources, type Resources } from '../model/resources';
import { holdsUnresolved } from '../model/unresolved';
import { EVICTION_THRESHOLD, platformLabel, PROVIDER_FACTS } from './providers';

const DEFAULT_POD_SLOTS = 110;

/** All the labels that a pool's nodes are known to have. */
export function poolLabels(name: string, spec: NodePoolSpec): Labels {
  if (spec.provider === undefined) return { ...spec.labels };
  const { poolLabel, spotLabels } = PROVIDER_FACTS[spec.provider];
  return { [poolLabel]: spec.name ?? name, ...(spec.spot && spotLabels), ...spec.labels };
}

/** A pool's own taints, and those that its provider adds. */
export function poolTaints({ provider, spot, taints = [] }: NodePoolSpec): NodeTaint[] {
  const added = provider !== undefined && spot ? PROVIDER_FACTS[provider].spotTaints : [];
  return [...taints, ...added.filter(({ key }) => !taints.some((own) => own.key === key))];
}

/** What one node offers: `allocatable`, or `machine` less the provider's reservation. */
export function poolAllocatable({ allocatable, machine, provider, gpuResource }: NodePoolSpec): Resources {
  const size = allocatable ?? machine;
  const pods = size?.pods ?? DEFAULT_POD_SLOTS;
  const offered = new Map(
    parseResources({
      cpu: size?.cpu,
      memory: size?.memory,
      [gpuResource ?? DEFAULT_GPU_RESOURCE]: size?.gpus === 0 ? undefined : size?.gpus,
      'ephemeral-storage': size?.ephemeralStorage,
      ...size?.extendedResources,
      pods,
    }),
  );
  if (allocatable !== undefined || provider === undefined) return offered;

  const { reservedCpu, reservedMemory } = PROVIDER_FACTS[provider];
  const [cpu, memory] = [offered.get('cpu') ?? 0n, offered.get('memory') ?? 0n];
  const bytesLeft = (memory - reservedMemory(memory, BigInt(pods)) - EVICTION_THRESHOLD) / UNIT;
  return offered.set('cpu', cpu - reservedCpu(cpu)).set('memory', bytesLeft > 0n ? bytesLeft * UNIT : 0n);
}

/** Whether the size or shape of a pool's nodes rests on a value that is not known until deployment. */
export function hasUnresolvedShape({ provider, allocatable, machine, gpuResource, topology }: NodePoolSpec): boolean {
  return holdsUnresolved([provider, allocatable, machine, gpuResource, topology]);
}

/** The domains at the finest level of a pool's topology. */
export function leafDomains({ topology = [] }: NodePoolSpec): number {
  return topology.reduce((product, { size }) => product * size, 1);
}

/** The most nodes that a pool can have: Infinity when nothing limits them. */
export function poolSize(spec: NodePoolSpec): number {
  return spec.maxNodes ?? (spec.topology?.at(-1)?.label === HOSTNAME_LABEL ? leafDomains(spec) : Infinity);
}

export function poolGroup(manifest: Manifest<NodePoolDocument>): NodeGroup {
  const { spec } = manifest.body;
  const surelySet = new Set([HOSTNAME_LABEL, ...(spec.topology ?? []).map(({ label }) => label)]);
  const openLabel = (key: string): Requirement[] | undefined => {
    if (surelySet.has(key)) return [{ key, operator: 'Exists' }];
    return platformLabel(key, spec.provider);
  };
  return {
    name: manifest.name,
    description: `pool \`${manifest.name}\``,
    manifest,
    count: poolSize(spec),
    labels: poolLabels(manifest.name, spec),
    openLabel,
    taints: poolTaints(spec),
    taintsField: manifest.root.get('spec').get('taints'),
    allocatable: poolAllocatable(spec),
    mayOffer: (resource) => resource === 'ephemeral-storage',
    ready: true,
    topology: spec.topology,
  };
}
