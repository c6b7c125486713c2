import { groupBy } from '../../model/memoize';
import { pour } from './greedy';
import { type Batch, contentOf, emptyBatches, type Entry, loaded, perNode, type Problem, roomFor } from './problem';

export type Packing =
  { readonly status: 'packed'; readonly batches: readonly Batch[] } | { readonly status: 'impossible' | 'gave-up' };

/**
 * Tries every way to share each item out among the batches, until `steps` run out.
 * The most numerous item comes last, where it only has to be counted, so one huge count costs nothing.
 */
export function search(problem: Problem, steps: number): Packing {
  const empty = emptyBatches(problem);
  const entries = [...problem.items.entries()].filter(([, { count }]) => count > 0);
  const isUnbounded = ([, item]: Entry): boolean => roomFor(item, empty) === Infinity;
  const bounded = entries.filter((entry) => !isUnbounded(entry)).sort(([, a], [, b]) => a.count - b.count);

  const run = new Search(steps);
  const found = run.place(bounded, empty);
  if (found === undefined) return { status: run.steps < 0 ? 'gave-up' : 'impossible' };
  const batches = entries.filter(isUnbounded).reduce((so, entry) => pour(so, entry).batches, found);
  return { status: 'packed', batches };
}

/** One item on its way through the batches. */
interface Sharing {
  readonly entry: Entry;
  readonly later: readonly Entry[];
  readonly done: readonly Batch[];
  readonly todo: readonly Batch[];
  readonly left: number;
  /** The most that a node of the first batch in `todo` may take. Falling counts visit each sharing once. */
  readonly most: number;
}

class Search {
  private readonly deadEnds = new Set<string>();

  constructor(public steps: number) {}

  place(entries: readonly Entry[], batches: readonly Batch[]): readonly Batch[] | undefined {
    const [entry, ...later] = entries;
    if (entry === undefined) return batches;
    this.steps -= entries.length * batches.length;
    if (entries.some(([, item]) => roomFor(item, batches) < item.count)) return undefined;
    if (later.length === 0) return pour(batches, entry).batches;

    const todo = merged(batches);
    const state = todo.map((batch) => `${batch.count}x${contentOf(batch)}`).join();
    if (this.deadEnds.has(state)) return undefined;
    const found = this.share({ entry, later, done: [], todo, left: entry[1].count, most: Infinity });
    if (found === undefined) this.deadEnds.add(state);
    return found;
  }

  private share(sharing: Sharing): readonly Batch[] | undefined {
    const { entry, later, done, todo, left } = sharing;
    if (left === 0) return this.place(later, [...done, ...todo]);
    const [batch, ...rest] = todo;
    // Charging by length also bounds the depth of the recursion.
    this.steps -= done.length + todo.length;
    if (batch === undefined || this.steps < 0) return undefined;

    const due = left - roomFor(entry[1], rest);
    const most = batch.count === 0 ? 0 : Math.min(sharing.most, perNode(entry[1], batch), left);
    for (let each = most; each > 0 && each * batch.count >= due; each--) {
      const fewest = Math.max(1, due - batch.count * (each - 1));
      for (let nodes = Math.min(batch.count, Math.floor(left / each)); nodes >= fewest; nodes--) {
        const found = this.share({
          entry,
          later,
          done: [...done, loaded(batch, entry, each, nodes)],
          todo: [{ ...batch, count: batch.count - nodes }, ...rest],
          left: left - nodes * each,
          most: each - 1,
        });
        if (found !== undefined || this.steps < 0) return found;
      }
    }
    return due > 0 ? undefined : this.share({ ...sharing, done: [...done, batch], todo: rest, most: Infinity });
  }
}

function merged(batches: readonly Batch[]): Batch[] {
  const alike = groupBy(
    batches.filter(({ count }) => count > 0),
    contentOf,
  );
  return [...alike]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => ({ ...same[0], count: same.reduce((sum, { count }) => sum + count, 0) }));
}
