import { exceedsBounds, mostByTotals } from './bounds';
import { firstFit } from './greedy';
import { emptyBatches, perNode, type Problem, roomFor, withCount } from './problem';
import { type Packing, search } from './search';

const STEPS_FOR_A_VERDICT = 200_000;
const STEPS_FOR_A_PROBE = 500;

/** Finds a way to place every item, proves that there is none, or gives up. */
export function pack(problem: Problem, steps = STEPS_FOR_A_VERDICT): Packing {
  const quick = firstFit(problem);
  if (quick) return { status: 'packed', batches: quick };
  if (exceedsBounds(problem)) return { status: 'impossible' };
  const even = firstFit(problem, true);
  return even ? { status: 'packed', batches: even } : search(problem, steps);
}

/** The largest count from `low` to `high` that passes a test which, once failed, fails for all larger counts. */
export function largestPassing(low: number, high: number, passes: (count: number) => boolean): number {
  let [passed, limit] = [low, Math.min(high, Number.MAX_SAFE_INTEGER)];
  while (passed < limit) {
    const middle = limit - Math.floor((limit - passed) / 2);
    if (passes(middle)) passed = middle;
    else limit = middle - 1;
  }
  return passed;
}

/**
 * The most of one item that fit beside the others. It may be too high, and is never too low.
 * @param matters Whether a bound of this size is worth tightening by search.
 */
export function mostThatFit(problem: Problem, index: number, matters: (bound: number) => boolean = () => true): number {
  const item = problem.items[index];
  if (item === undefined) return 0;
  const empty = emptyBatches(problem);
  const alone = roomFor(item, empty);
  const rivals = problem.items.filter((other) => other !== item && other.count > 0);
  const isShared = empty.some((bin) => perNode(item, bin) > 0 && rivals.some((other) => perNode(other, bin) > 0));
  if (alone === Infinity || !isShared) return alone;

  const upper = Math.min(alone, mostByTotals(problem, item));
  if (!matters(upper)) return upper;
  const lower = roomFor(item, firstFit(withCount(problem, index, 0)) ?? []);
  const mayFit = (count: number): boolean =>
    pack(withCount(problem, index, count), STEPS_FOR_A_PROBE).status !== 'impossible';
  return largestPassing(lower, upper, mayFit);
}
