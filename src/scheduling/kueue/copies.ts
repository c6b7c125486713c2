// The copies of a workload, each a Kueue Workload of its own, admitted one after another.
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import type { ActiveQueue } from './cluster-queue';
import type { Demand } from './demand';
import type { Usage } from './flavor-pass';
import { type Admitted, type Attempt, replayCycles, type Setting } from './retries';
import { TopologyPlanner } from './topology';

/** Topology places copies one at a time, so it stops here. */
const MOST_PLACED_COPIES = 2000;

/** Copies that Kueue treats alike. */
export interface Batch {
  readonly admitted: Admitted;
  readonly copies: number;
}

export interface Run {
  readonly batches: readonly Batch[];
  /** The number of copies that were admitted. */
  readonly admitted: number;
  /** What they hold at one time. */
  readonly usage: Usage;
  /** What became of the first copy that was not admitted, and what it met. */
  readonly stop?: { readonly attempt: Exclude<Attempt, Admitted>; readonly setting: Setting };
  readonly unchecked: readonly string[];
}

/**
 * Copies that finish take turns, so one stands for all. The others must all fit at once.
 * @param beside What other workloads hold. Only quota is judged then, since their nodes are not followed.
 */
export function admitCopies(
  workload: Workload,
  demands: readonly Demand[],
  queue: ActiveQueue,
  scope: Scope,
  beside?: Usage,
): Run {
  const wanted = Math.max(1, workload.copies);
  const batches: Batch[] = [];
  const unchecked = new Set<string>();
  let planner = workload.placedElsewhere || beside ? undefined : new TopologyPlanner(scope);
  let usage: Usage = beside ?? new Map();
  let admitted = 0;
  while (admitted < wanted) {
    if (planner && batches.length >= MOST_PLACED_COPIES) {
      unchecked.add(`topology was followed for only the first ${admitted} copies`);
      planner = undefined;
    }
    const setting = { queue, scope, held: usage, planner };
    const attempt = replayCycles(demands, setting);
    if (attempt.status !== 'admitted')
      return { batches, admitted, usage, stop: { attempt, setting }, unchecked: [...unchecked] };

    if (attempt.unchecked !== undefined) unchecked.add(attempt.unchecked);
    const left = wanted - admitted;
    const copies = workload.finishes ? left : attempt.grants ? 1 : repeatsOf(attempt, usage, left);
    batches.push({ admitted: attempt, copies });
    usage = workload.finishes ? attempt.usage : repeated(usage, attempt.usage, copies);
    admitted += copies;
  }
  return { batches, admitted, usage, unchecked: [...unchecked] };
}

/** How many copies in a row go the way of this one: as many as leave every comparison that it made unchanged. */
function repeatsOf({ usage, slack }: Admitted, before: Usage, most: number): number {
  let repeats = most;
  for (const [quota, total] of usage) {
    const step = total - (before.get(quota) ?? 0n);
    if (step > 0n) repeats = Math.min(repeats, 1 + Number((slack.get(quota) ?? 0n) / step));
  }
  return repeats;
}

function repeated(before: Usage, after: Usage, times: number): Usage {
  if (times === 1) return after;
  return new Map(
    [...after].map(([quota, total]) => [quota, total + (total - (before.get(quota) ?? 0n)) * BigInt(times - 1)]),
  );
}
