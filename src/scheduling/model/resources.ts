import { remember } from './memoize';
import { formatQuantity, parseQuantity, type QuantityValue } from './quantity';

/** Amounts by resource name, each in thousandths of its unit. */
export type Resources = ReadonlyMap<string, bigint>;

export const NO_RESOURCES: Resources = new Map();

/** Reads a resource list. A malformed quantity is left out: the schema rules report it. */
export function parseResources(list: Readonly<Record<string, QuantityValue | undefined>> | undefined): Resources {
  if (!list) return NO_RESOURCES;
  const resources = new Map<string, bigint>();
  for (const name of Object.keys(list)) {
    const value = list[name];
    const amount = value === undefined ? undefined : parseQuantity(value);
    if (amount !== undefined) resources.set(name, amount);
  }
  return resources;
}

function combine(lists: readonly Resources[], merge: (a: bigint, b: bigint) => bigint): Resources {
  const filled = lists.filter(({ size }) => size > 0);
  if (filled.length < 2) return filled[0] ?? NO_RESOURCES;
  const result = new Map<string, bigint>();
  for (const list of filled) {
    list.forEach((amount, name) => {
      const earlier = result.get(name);
      result.set(name, earlier === undefined ? amount : merge(earlier, amount));
    });
  }
  return result;
}

/** The same resources, each with another amount. */
export function mapResources(resources: Resources, change: (amount: bigint, name: string) => bigint): Resources {
  const result = new Map<string, bigint>();
  resources.forEach((amount, name) => result.set(name, change(amount, name)));
  return result;
}

/** A new map of the resources whose amounts pass a test. */
export function filterResources(
  resources: Resources,
  keeps: (amount: bigint, name: string) => boolean,
): Map<string, bigint> {
  const result = new Map<string, bigint>();
  resources.forEach((amount, name) => keeps(amount, name) && result.set(name, amount));
  return result;
}

export function sumResources(lists: readonly Resources[]): Resources {
  return combine(lists, (a, b) => a + b);
}

/** The larger amount of each resource. */
export function maxResources(lists: readonly Resources[]): Resources {
  return combine(lists, (a, b) => (a > b ? a : b));
}

export function scaleResources(resources: Resources, times: number): Resources {
  return mapResources(resources, (amount) => amount * BigInt(times));
}

export function formatResources(resources: Resources): Record<string, string> {
  return Object.fromEntries([...resources].map(([name, amount]) => [name, formatQuantity(amount, name)]));
}

/** For a message: `cpu 40, memory 256Gi`. */
export function describeResources(resources: Resources): string {
  return [...resources].map(([name, amount]) => `${name} ${formatQuantity(amount, name)}`).join(', ');
}

/** A resource that a device plugin provides, such as `nvidia.com/gpu`. */
export function isExtendedResource(name: string): boolean {
  return name.includes('/') && !name.includes('kubernetes.io/') && !name.startsWith('requests.');
}

/** A whole, shared or sliced GPU of any vendor. */
export function isGpuResource(name: string): boolean {
  return /\/(gpu|gpu\.shared|mig-.+|i915|xe)$/.test(name);
}

const isAccelerator = remember(
  (name: string) => isGpuResource(name) || /\/(tpu|neuron\w*|gaudi|Ascend\w+)$/.test(name),
);

/** Whether there is any GPU, TPU or other accelerator among the resources. */
export function hasAccelerator(resources: Resources): boolean {
  for (const name of resources.keys()) if (isAccelerator(name) && (resources.get(name) ?? 0n) > 0n) return true;
  return false;
}

/** The GPUs of every kind among the resources, in thousandths. */
export function gpusIn(resources: Resources): bigint {
  return [...resources].reduce((sum, [name, amount]) => (isGpuResource(name) ? sum + amount : sum), 0n);
}
