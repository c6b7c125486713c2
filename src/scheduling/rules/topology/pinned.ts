// The pods that Kueue's topology assignment pins to domains, as they reach the scheduler.
import { placementOf, trialOf } from '../../kubernetes/placement';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { hasUnknownOrder } from '../../kueue/orders';
import { type FlavorNodes, flavorNodes } from '../../kueue/topology/flavor-nodes';
import { memoize } from '../../model/memoize';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';

export function isPinned({ assignment }: Demand): boolean {
  return (assignment?.domains?.length ?? 0) > 0;
}

/** Each list holds pods that run at one time, some of them pinned, and that would have a place if they were not. */
export const pinnedPhasesOf = memoize((scope: Scope): readonly (readonly Demand[])[] =>
  workloadsOf(scope).flatMap((workload) =>
    trialOf(workload, scope)
      .schedules.map(({ layout }) => layout.demands)
      .filter((demands) => demands.some(isPinned) && placementOf(workload, scope).verdict !== 'never'),
  ),
);

/** The nodes of the one flavor with a topology that pinned pods have. */
export function nodesOf({ assignment }: Demand, scope: Scope): FlavorNodes | undefined {
  return assignment?.flavors.map((name) => flavorNodes(name, scope)).find((nodes) => typeof nodes !== 'string');
}

/** Whether the real nodes would get these very domains, and the operator makes a pod for every place in them. */
export function isSurelyPinned(demand: Demand, scope: Scope): boolean {
  const places = (demand.assignment?.domains ?? []).reduce((sum, { count }) => sum + count, 0);
  return (
    demand.count >= places &&
    demand.doubts.length === 0 &&
    !hasUnknownOrder(demand.workload) &&
    !scope.target.partialInventory &&
    nodesOf(demand, scope)?.provesRefusal(true) === true
  );
}
