// Bin packing over counts: kinds of pod go on kinds of node. Nothing here holds one entry for each pod or node.
import { memoize } from '../../model/memoize';

/** One amount for each dimension of the problem. Undefined is no limit. */
export type Capacity = readonly (bigint | undefined)[];

/** Identical pods. */
export interface Item {
  readonly count: number;
  readonly size: readonly bigint[];
  /** For each bin, whether the pods may use it. */
  readonly allowed: readonly boolean[];
  /** The indexes of the other items that it cannot share a node with. */
  readonly avoids: readonly number[];
}

/** Identical nodes. */
export interface Bin {
  /** May be Infinity. */
  readonly count: number;
  readonly capacity: Capacity;
  /** Set when one node stands for many of unknown size, so that items which avoid each other can both use it. */
  readonly pooled?: boolean;
}

export interface Problem {
  readonly items: readonly Item[];
  readonly bins: readonly Bin[];
}

/** Nodes of one bin that each hold the same pods. `capacity` is what is left on each. */
export interface Batch extends Bin {
  readonly bin: number;
  /** The pods on each node, by the index of their item. */
  readonly held: ReadonlyMap<number, number>;
}

/** An item with its index. */
export type Entry = readonly [index: number, item: Item];

const NOTHING: ReadonlyMap<number, number> = new Map();

const batchesOf = memoize((bins: readonly Bin[]): readonly Batch[] =>
  bins.map(({ count, capacity, pooled }, bin) => ({ count, capacity, pooled, bin, held: NOTHING })),
);

export function emptyBatches({ bins }: Problem): Batch[] {
  return batchesOf(bins).slice();
}

/** A product in which none of infinitely many is none. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

/** How many more of the item each node of the batch can take. */
export function perNode({ size, allowed, avoids }: Item, batch: Batch): number {
  if (!allowed[batch.bin] || (!batch.pooled && avoids.some((other) => batch.held.has(other)))) return 0;
  let most = Infinity;
  for (let dimension = 0; dimension < size.length; dimension++) {
    const amount = size[dimension] ?? 0n;
    const left = batch.capacity[dimension];
    if (amount > 0n && left !== undefined) most = Math.min(most, Number(left / amount));
  }
  return most;
}

export function roomFor(item: Item, batches: readonly Batch[]): number {
  return batches.reduce((sum, batch) => sum + times(batch.count, perNode(item, batch)), 0);
}

/** `nodes` nodes of the batch, after each has taken `pods` more of the item. */
export function loaded(batch: Batch, [index, { size }]: Entry, pods: number, nodes: number): Batch {
  const added = BigInt(pods);
  return {
    count: nodes,
    capacity: batch.capacity.map((left, dimension) => left && left - (size[dimension] ?? 0n) * added),
    pooled: batch.pooled,
    bin: batch.bin,
    held: (batch.held.size > 0 ? new Map(batch.held) : new Map<number, number>()).set(
      index,
      (batch.held.get(index) ?? 0) + pods,
    ),
  };
}

/** Some of the nodes of a batch. */
export function resized({ capacity, pooled, bin, held }: Batch, count: number): Batch {
  return { count, capacity, pooled, bin, held };
}

export function withCount(problem: Problem, index: number, count: number): Problem {
  return { ...problem, items: problem.items.map((item, at) => (at === index ? { ...item, count } : item)) };
}

/** Equal for batches that hold the same on the same kind of node. */
export function contentOf({ bin, held }: Batch): string {
  return `${bin}:${[...held].sort(([a], [b]) => a - b).join(' ')}`;
}
