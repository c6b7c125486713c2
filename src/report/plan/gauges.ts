// ResourceUse against capacity, as both the terminal and the page show it.
import { entryOf } from '../../scheduling/model/labels';
import { isCountedInBytes, parseQuantity, UNIT } from '../../scheduling/model/quantity';
import { isExtendedResource, isGpuResource } from '../../scheduling/model/resources';
import type { FlavorPlan, PoolPlan, PoolUse, ResourceUse } from '../../scheduling/plan/model';

export interface Reading {
  readonly text: string;
  /** From 0 to 1. Absent when the capacity is unlimited or not known. */
  readonly share?: number;
}

export interface Gauge {
  /** A resource, or `nodes`. */
  readonly name: string;
  readonly capacity: string;
  readonly minimum: Reading;
  readonly maximum: Reading;
}

export const UNKNOWN = '?';
export const NO_LIMIT = 'no limit';

const BYTE_SUFFIXES = ['', 'Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];

export function formatCount(count: number): string {
  return count.toLocaleString('en-US', { maximumFractionDigits: 2 });
}

/** A quantity in whole units. An absent one is zero. */
function unitsOf(quantity: string | undefined): number {
  return Number(parseQuantity(quantity ?? 0) ?? 0n) / Number(UNIT);
}

/** Rounded for reading: `1.5`, `58Gi`, `14.2Ti`. */
function formatUnits(units: number, resource: string): string {
  if (!isCountedInBytes(resource)) return units > 0 && units < 0.01 ? String(units) : formatCount(units);
  const power = Math.max(0, Math.min(BYTE_SUFFIXES.length - 1, Math.floor(Math.log2(units) / 10)));
  return `${Number((units / 1024 ** power).toFixed(1))}${BYTE_SUFFIXES[power]}`;
}

/** Devices come first, since they are what runs out. */
function inOrder(names: Iterable<string>): string[] {
  const rank = (name: string): number =>
    isExtendedResource(name) ? 0 : name === 'cpu' ? 1 : name === 'memory' ? 2 : 3;
  return [...new Set(names)].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

/** `8 nvidia.com/gpu, 40 cpu, 256Gi memory` */
export function describeAmounts(amounts: Readonly<Record<string, string>>): string {
  return inOrder(Object.keys(amounts))
    .filter((name) => name !== 'pods')
    .map((name) => `${formatUnits(unitsOf(entryOf(amounts, name)), name)} ${name}`)
    .join(', ');
}

function reading(units: number | undefined, whole: number | undefined, name: string, use: ResourceUse): Reading {
  if (units === undefined || (units === 0 && use.lowerBound)) return { text: UNKNOWN };
  const text = `${use.lowerBound ? '≥ ' : ''}${formatUnits(units, name)}`;
  return whole ? { text, share: Math.min(1, units / whole) } : { text };
}

function resourceGauge(name: string, holder: FlavorPlan | PoolPlan, withoutCapacity: string): Gauge {
  const stated = entryOf(holder.capacity, name);
  const whole = stated === undefined ? undefined : unitsOf(stated);
  const read = (use: ResourceUse): Reading => reading(unitsOf(entryOf(use.requests, name)), whole, name, use);
  return {
    name,
    capacity: whole === undefined ? withoutCapacity : formatUnits(whole, name),
    minimum: read(holder.minimum),
    maximum: read(holder.maximum),
  };
}

export function nodesInUse({ nodes }: PoolUse): number | undefined {
  return nodes?.reduce((sum, { count }) => sum + count, 0);
}

/** Its nodes, then its devices, CPU and memory, and whatever else is asked of it. Pod slots only when they run out. */
export function poolGauges(pool: PoolPlan): Gauge[] {
  const { maxNodes, perNode, capacity, minimum, maximum } = pool;
  const nodes = (use: PoolUse): Reading => reading(nodesInUse(use), maxNodes, 'nodes', use);
  const devices = Object.keys({ ...perNode, ...capacity }).filter(
    (name) => isExtendedResource(name) && unitsOf(entryOf(perNode, name) ?? entryOf(capacity, name)) > 0,
  );
  const resources = inOrder([...devices, 'cpu', 'memory', ...Object.keys(maximum.requests)]).map((name) => {
    const isUnlimited = pool.object.kind !== 'Node' && maxNodes === undefined;
    const isOffered = entryOf(perNode, name) !== undefined || maximum.nodes === undefined;
    return resourceGauge(name, pool, isUnlimited && isOffered ? NO_LIMIT : UNKNOWN);
  });
  return [
    {
      name: 'nodes',
      capacity: maxNodes === undefined ? NO_LIMIT : formatCount(maxNodes),
      minimum: nodes(minimum),
      maximum: nodes(maximum),
    },
    ...resources.filter(({ name, maximum: { share } }) => name !== 'pods' || share === 1),
  ];
}

export function flavorGauges(flavor: FlavorPlan): Gauge[] {
  return inOrder(Object.keys(flavor.maximum.requests))
    .map((name) => resourceGauge(name, flavor, UNKNOWN))
    .filter(({ capacity }) => capacity !== '0');
}

/** The stranded GPUs at both sizes. Undefined for a pool that has no GPUs and is asked for none. */
export function strandedGpus({ perNode, minimum, maximum }: PoolPlan): [string, string] | undefined {
  const amounts = Object.entries({ ...maximum.requests, ...perNode });
  if (!amounts.some(([name, amount]) => isGpuResource(name) && unitsOf(amount) > 0)) return undefined;
  const text = ({ strandedGpus: count }: PoolUse): string => (count === undefined ? UNKNOWN : formatCount(count));
  return [text(minimum), text(maximum)];
}

/** The pools that hold pods come first. */
export function busiestFirst(pools: readonly PoolPlan[]): PoolPlan[] {
  const isUsed = ({ maximum }: PoolPlan): number => Number(Object.keys(maximum.requests).length > 0);
  return [...pools].sort((a, b) => isUsed(b) - isUsed(a));
}
