import { onNodesInView } from '../../inventory/partial';
import { onceResumed, trialOf } from '../../kubernetes/placement';
import type { Demand } from '../../kubernetes/scheduler/demands';
import type { Obstacle } from '../../kubernetes/scheduler/obstacles';
import type { Finding } from '../../model/finding';
import type { PodSet } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { besideCount, flavorNotes } from './evidence';

/**
 * One finding for each pod set that `explain` has words for.
 * A set that starts with no pods gets a warning if it can grow, and nothing if it cannot.
 */
export function* explainObstacles(
  scope: Scope,
  explain: (obstacle: Obstacle) => Finding | undefined,
): Iterable<Finding> {
  for (const workload of workloadsOf(scope)) {
    const explained = new Set<PodSet>();
    for (const obstacle of trialOf(workload, scope).schedules.flatMap(({ obstacles }) => obstacles)) {
      const { demand } = obstacle;
      const finding = explained.has(demand.podSet) || isIdle(demand) ? undefined : explain(obstacle);
      if (finding === undefined) continue;
      explained.add(demand.podSet);
      const later =
        demand.count === 0 ? ['it starts with no pods, so the workload runs, but this set can never grow'] : [];
      const notes = [...(finding.notes ?? []), ...flavorNotes(demand), ...later];
      yield onceResumed(onNodesInView({ ...finding, notes, unproven: demand.count === 0 }, scope), workload, scope);
    }
  }
}

function isIdle({ count, podSet }: Demand): boolean {
  // A Ray group with no autoscaler can still be scaled by hand.
  const mayBeRaised = besideCount(podSet, 'maxReplicas').value && !besideCount(podSet, 'suspend').value;
  return count === 0 && !(podSet.maxCount ?? mayBeRaised);
}
