// Quick proofs that a problem has no solution. Passing them proves nothing.
import { type Batch, emptyBatches, type Item, perNode, type Problem } from './problem';

/** Beyond this many items, only totals are compared. */
const MOST_ITEMS_FOR_UNITS = 32;

/** Some items need more of one dimension than all the nodes that they can use have. */
export interface Shortfall {
  readonly items: readonly Item[];
  readonly bins: readonly number[];
  readonly dimension: number;
  readonly needed: bigint;
  readonly offered: bigint;
}

/** Some bins, and the items that can go nowhere else. */
interface Enclosure {
  readonly items: readonly Item[];
  readonly batches: readonly Batch[];
}

/** The bins that can take one of the item, as bits. */
function usableBins(item: Item, batches: readonly Batch[]): bigint {
  let bits = 0n;
  for (const batch of batches) if (batch.count > 0 && perNode(item, batch) > 0) bits |= 1n << BigInt(batch.bin);
  return bits;
}

function enclose(bits: bigint, usable: ReadonlyMap<Item, bigint>, batches: readonly Batch[]): Enclosure {
  return {
    items: [...usable.keys()].filter((item) => ((usable.get(item) ?? 0n) | bits) === bits),
    batches: batches.filter(({ bin }) => (bits >> BigInt(bin)) & 1n),
  };
}

function enclosuresOf(problem: Problem): Enclosure[] {
  const batches = emptyBatches(problem);
  const usable = new Map(
    problem.items.filter(({ count }) => count > 0).map((item) => [item, usableBins(item, batches)]),
  );
  const all = [...usable.values()].reduce((union, bits) => union | bits, 0n);
  return [...new Set([...usable.values(), all])].map((bits) => enclose(bits, usable, batches));
}

/** Both sides in whole multiples of `unit`: a remainder on a node is of no use to pods that take whole units. */
function measure({ items, batches }: Enclosure, dimension: number, unit: bigint): Shortfall | undefined {
  let offered = 0n;
  for (const { count, capacity } of batches) {
    const each = capacity[dimension];
    if (each === undefined || count === Infinity) return undefined;
    offered += BigInt(count) * (each / unit);
  }
  const needed = items.reduce((sum, { count, size }) => sum + BigInt(count) * ((size[dimension] ?? 0n) / unit), 0n);
  return { items, bins: batches.map(({ bin }) => bin), dimension, needed, offered };
}

function firstShortfall(
  enclosures: readonly Enclosure[],
  unitsOf: (enclosure: Enclosure, dimension: number) => Iterable<bigint>,
): Shortfall | undefined {
  for (const enclosure of enclosures) {
    for (const dimension of enclosure.items[0]?.size.keys() ?? []) {
      for (const unit of unitsOf(enclosure, dimension)) {
        const measured = measure(enclosure, dimension, unit);
        if (measured && measured.needed > measured.offered) return measured;
      }
    }
  }
  return undefined;
}

/** The first total that does not suffice. */
export function shortfallOf(problem: Problem): Shortfall | undefined {
  return firstShortfall(enclosuresOf(problem), () => [1n]);
}

/** Whether totals, plain or counted in units of some item's size, rule the problem out. */
export function exceedsBounds(problem: Problem): boolean {
  const unitsOf = ({ items }: Enclosure, dimension: number): Set<bigint> =>
    new Set([1n, ...(items.length > MOST_ITEMS_FOR_UNITS ? [] : items.map(({ size }) => size[dimension] || 1n))]);
  return firstShortfall(enclosuresOf(problem), unitsOf) !== undefined;
}

/** The most of one item that the totals of its nodes leave room for, beside the items that can go nowhere else. */
export function mostByTotals(problem: Problem, item: Item): number {
  const batches = emptyBatches(problem);
  const usable = new Map<Item, bigint>();
  for (const other of problem.items) if (other !== item) usable.set(other, usableBins(other, batches));
  const enclosure = enclose(usableBins(item, batches), usable, batches);
  return item.size.reduce((most, amount, dimension) => {
    const totals = amount > 0n ? measure(enclosure, dimension, amount) : undefined;
    const plain = totals && measure(enclosure, dimension, 1n);
    if (!totals || !plain) return most;
    const left = Math.min(Number(totals.offered - totals.needed), Number((plain.offered - plain.needed) / amount));
    return Math.max(0, Math.min(most, left));
  }, Infinity);
}
