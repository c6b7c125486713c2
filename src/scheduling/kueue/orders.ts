// Kueue orders the pod sets of a pod group by a hash of what the API server makes of each pod, which is not known here.
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { type Obstacle, softened } from './cause';
import type { ActiveQueue } from './cluster-queue';
import { admitCopies, type Run } from './copies';
import type { Demand } from './demand';
import { type Choice, choicesOf } from './flavor-pass';
import { explainRefusal, shutOuts } from './refusal';

/** Four pod sets have 24 orders. */
const MOST_REORDERED = 4;

const DOUBT = { reason: 'what Kueue gives its pods depends on the order of their shapes, which it takes from a hash' };

export function hasUnknownOrder({ manifest, queueing }: Workload): boolean {
  return manifest.type === 'Pod' && (queueing?.podSets.length ?? 0) > 1;
}

/** Nothing when every order ends alike, so that any one of them stands for all. */
export function orderObstacles(
  workload: Workload,
  demands: readonly Demand[],
  queue: ActiveQueue,
  scope: Scope,
): Obstacle[] {
  if (!hasUnknownOrder(workload)) return [];
  const choices = choicesOf(demands, queue, scope);
  if (choices.every(isForced) || shutOuts(choices, { queue, scope, held: new Map() }).length > 0) return [];

  const isFew = demands.length <= MOST_REORDERED;
  const runs = (isFew ? ordersOf(demands) : [demands]).map((order) => admitCopies(workload, order, queue, scope));
  if (isFew && new Set(runs.map((run) => outcomeOf(run, demands))).size === 1) return [];
  const stop = runs.find((run) => run.stop?.attempt.status === 'refused')?.stop;
  const refusal = stop?.attempt.status === 'refused' ? explainRefusal(stop.attempt, workload, 0, stop.setting) : [];
  return [DOUBT, ...refusal.map(softened)];
}

/** Whether there is one flavor to take, and no nodes to share out. */
function isForced({ group, objections }: Choice): boolean {
  const open = group.flavors.filter((_, index) => !objections[index]);
  return open.length <= 1 && open.every(({ topology }) => topology === undefined);
}

function ordersOf<Item>(items: readonly Item[]): Item[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((first) => ordersOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

function outcomeOf({ batches: [batch], stop }: Run, demands: readonly Demand[]): string {
  const flavors = demands.map((demand) => batch?.admitted.flavors.get(demand)?.map(({ name }) => name));
  return stop?.attempt.status ?? JSON.stringify(flavors);
}
