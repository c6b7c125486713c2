import type { PlacementStrategy, RaySelector } from '../../model/demands';
import { groupBy } from '../../model/memoize';
import { type Amounts, sumAmounts } from '../amounts';
import { byKey } from '../start/command';

/** Identical things that wait for a node. */
export interface Request {
  /** None is zero. */
  readonly amounts: Amounts;
  /** The main selector, then its fallbacks. With none, any node will do. */
  readonly selectors: readonly RaySelector[];
  readonly count: number;
}

/** Identical placement groups. */
export interface Gang {
  readonly strategy: PlacementStrategy;
  readonly bundles: readonly Request[];
  readonly count: number;
}

/** Every node has 1 of each resource under this prefix. Serve limits the replicas on a node with it. */
export const IMPLICIT_RESOURCE_PREFIX = 'node:__internal_implicit_resource_';
const MOST_ADDED_ONE_BY_ONE = 1000;

/** Compares keys from left to right, as Python does tuples. */
export function compareKeys(a: readonly (number | string)[], b: readonly (number | string)[]): number {
  for (const [index, left] of a.entries()) {
    const right = b[index];
    if (right === undefined) return 1;
    if (left !== right) return left < right ? -1 : 1;
  }
  return a.length - b.length;
}

/** Highest key first, and equal keys in the order given. */
function descending<T>(items: readonly T[], keyOf: (item: T) => (number | string)[]): T[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => compareKeys(b.key, a.key)).map(({ item }) => item);
}

/** Hardest first. The sum mixes units, so memory in bytes dominates it. */
export function inSchedulingOrder(requests: readonly Request[]): Request[] {
  return descending(requests, ({ selectors, amounts }) => [
    Object.keys(selectors[0] ?? {}).length,
    amounts.size,
    [...amounts.values()].reduce((sum, amount) => sum + amount, 0),
    ...byKey([...amounts]).flat(),
  ]);
}

function bundleCount(bundles: readonly Request[]): number {
  return bundles.reduce((sum, { count }) => sum + count, 0);
}

export function gangsInSchedulingOrder(gangs: readonly Gang[]): Gang[] {
  return descending(gangs, ({ strategy, bundles }) => {
    const size = bundleCount(bundles);
    return [strategy.startsWith('STRICT') ? size : 0, size];
  });
}

/** What the autoscaler places for one placement group: under `STRICT_PACK`, a sum for each distinct selector. */
export function requestsOfGang({ strategy, bundles }: Gang): readonly Request[] {
  if (strategy !== 'STRICT_PACK') return bundles;
  const bySelector = groupBy(bundles, ({ selectors }) =>
    JSON.stringify(selectors.map((each) => byKey(Object.entries(each)))),
  );
  return [...bySelector.values()].map((alike) => ({
    amounts: sumAmounts(alike.flatMap(asTerms)),
    selectors: alike[0].selectors,
    count: 1,
  }));
}

/** Ray adds bundle by bundle, and ten times 0.1 is not what adding it ten times gives. */
function asTerms({ amounts, count }: Request): (readonly [Amounts, number])[] {
  return count > MOST_ADDED_ONE_BY_ONE ? [[amounts, count]] : Array.from({ length: count }, () => [amounts, 1]);
}
