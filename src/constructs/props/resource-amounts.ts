import { extended } from '../../scheduling/model/extended';
import type { PropSite } from './props-error';
import { bytes, cores, type Quantity, quantityMap, renderQuantities } from './quantity';
import { count, type Shape } from './schemas';

/** Amounts of the resources that pods request. */
export interface ResourceAmounts {
  /** CPUs. @default - not stated */
  readonly cpu?: Quantity;
  /** Memory. A bare number is bytes. @default - not stated */
  readonly memory?: Quantity;
  /** GPUs, or other accelerators. @default - not stated */
  readonly gpus?: number;
  /** Local disk. @default - not stated */
  readonly ephemeralStorage?: Quantity;
  /** Any other resource by its Kubernetes name, such as `vpc.amazonaws.com/efa`. @default - none */
  readonly extendedResources?: Readonly<Record<string, Quantity>>;
}

export const resourceAmountsShape: Shape<ResourceAmounts> = {
  cpu: cores.optional(),
  memory: bytes.optional(),
  gpus: count().optional(),
  ephemeralStorage: bytes.optional(),
  extendedResources: quantityMap.optional(),
};

/** The amounts under their Kubernetes names. Throws if one is given twice. */
export function resourceList(amounts: ResourceAmounts, gpuResource: string, site: PropSite): Record<string, string> {
  const { cpu, memory, gpus, ephemeralStorage, extendedResources = {} } = amounts;
  const named = renderQuantities({ cpu, memory, [gpuResource]: gpus, 'ephemeral-storage': ephemeralStorage });
  const repeated = Object.keys(extendedResources).find((name) => Object.hasOwn(named, name));
  if (repeated !== undefined) {
    const help = 'use `cpu`, `memory`, `gpus` or `ephemeralStorage` for it';
    throw site.at('extendedResources', repeated).error('is already set by a prop of its own', help);
  }
  return extended(named, renderQuantities(extendedResources));
}
