// First-fit on whole batches of nodes. What it finds is a solution; its failure proves nothing.
import { type Batch, emptyBatches, type Entry, loaded, perNode, type Problem, resized, roomFor } from './problem';

interface Poured {
  readonly batches: Batch[];
  /** The pods that found no room. */
  readonly left: number;
}

/** Fills the batches in turn with `pods` of the item, at most `cap` on a node. */
export function pour(batches: readonly Batch[], entry: Entry, pods = entry[1].count, cap = Infinity): Poured {
  let left = pods;
  const after: Batch[] = [];
  for (const batch of batches) {
    let untouched = batch.count;
    const most = left === 0 ? 0 : Math.min(cap, perNode(entry[1], batch));
    // Twice at most: the nodes that fill up, then one for the remainder.
    while (most > 0 && left > 0 && untouched > 0) {
      const each = Math.min(most, left);
      const nodes = Math.min(untouched, Math.floor(left / each));
      after.push(loaded(batch, entry, each, nodes));
      untouched -= nodes;
      left -= nodes * each;
    }
    if (untouched > 0) after.push(untouched === batch.count ? batch : resized(batch, untouched));
  }
  return { batches: after, left };
}

function pourEvenly(batches: readonly Batch[], entry: Entry): Poured {
  const [, item] = entry;
  const nodes = batches.reduce((sum, batch) => sum + (perNode(item, batch) > 0 ? batch.count : 0), 0);
  const first = pour(batches, entry, item.count, Math.max(1, Math.floor(item.count / nodes)));
  const second = pour(first.batches, entry, first.left, 1);
  return pour(second.batches, entry, second.left);
}

/**
 * Places the items with the least room to spare first, each on the nodes that later items need least.
 * @param evenly Spreads each item thin, which suits items that are short of different resources.
 */
export function firstFit(problem: Problem, evenly = false): Batch[] | undefined {
  const empty = emptyBatches(problem);
  const queue = problem.items
    .map((item, index) => ({ index, item, pressure: item.count && item.count / roomFor(item, empty) }))
    .filter(({ item }) => item.count > 0)
    .sort((a, b) => b.pressure - a.pressure);
  if (queue.some(({ pressure }) => pressure > 1)) return undefined;

  let batches = empty;
  let later = queue;
  for (const { index, item } of queue) {
    const entry: Entry = [index, item];
    later = later.slice(1);
    const wanted = empty.map((bin) =>
      later.reduce((sum, next) => sum + (perNode(next.item, bin) > 0 ? next.pressure : 0), 0),
    );
    if (later.length > 0) batches.sort((a, b) => (wanted[a.bin] ?? 0) - (wanted[b.bin] ?? 0));
    const poured = evenly ? pourEvenly(batches, entry) : pour(batches, entry);
    if (poured.left > 0) return undefined;
    batches = poured.batches;
  }
  return batches;
}
