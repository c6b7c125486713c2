import { inventoryOf } from '../inventory';
import { UNSEEN_NODES } from '../inventory/partial';
import { admissionOf } from '../kueue/admission';
import type { Ceiling } from '../model/admission';
import type { Finding } from '../model/finding';
import { cached, groupBy, memoize } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import type { Placement, PodSetPlacement } from '../model/placement';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { quotaCeiling, type QuotaUse, quotaUses } from './resource-quota';
import { classesWithRoom, lowestCeiling, nodeCeiling } from './scheduler/ceiling';
import { clusterOf, type NodeClass } from './scheduler/cluster';
import { type Demand, demandsOf, phasesOf } from './scheduler/demands';
import { type Schedule, schedule } from './scheduler/schedule';
import { isOnAnotherCluster } from './whereabouts';

const UNTIL_RESUMED = 'it is suspended, and its pods would not all run if it were resumed';

/** The evidence behind a placement, which the rules put into words. Empty for pods that never get this far. */
export interface Trial {
  /** One for each phase. None when the nodes are not known. */
  readonly schedules: readonly Schedule[];
  readonly quotas: readonly QuotaUse<Demand>[];
}

/** Whether the nodes in view prove nothing about a workload. Its reader, or its admission, says why. */
export function isOutOfView(workload: Workload, scope: Scope): boolean {
  const admission = admissionOf(workload, scope);
  return workload.placedElsewhere === true || (admission.status === 'admitted' && admission.nodesOutOfView === true);
}

/** Whether it asks for no pods until the user resumes it. Kueue resumes what it admits, and a pause keeps its pods. */
export function isSwitchedOff(workload: Workload, scope: Scope): boolean {
  const { suspended, manifest } = workload;
  return suspended && manifest.type !== 'Deployment' && admissionOf(workload, scope).status === 'unqueued';
}

/** A finding that a workload's pods cannot run. It is no error while the workload asks for none. */
export function onceResumed(finding: Finding, workload: Workload, scope: Scope): Finding {
  if (!isSwitchedOff(workload, scope)) return finding;
  return { ...finding, notes: [...(finding.notes ?? []), UNTIL_RESUMED], unproven: true };
}

export const trialOf = memoize((workload: Workload, scope: Scope): Trial => {
  const admission = admissionOf(workload, scope);
  const mayLeave = isOnAnotherCluster(workload) || (admission.status === 'admitted' && admission.nodesOutOfView);
  if (mayLeave || admission.status === 'never') return { schedules: [], quotas: [] };
  // A batch scheduler chooses the nodes, and the namespace's quota binds its pods all the same.
  const cluster = workload.placedElsewhere ? undefined : clusterOf(scope);
  const phases = phasesOf(workload, demandsOf(workload, scope));
  return {
    schedules: cluster ? phases.map((phase) => schedule(phase, cluster, scope)) : [],
    quotas: phases.flatMap((phase) => quotaUses(phase, workload.manifest.namespace, scope)),
  };
});

function lacksNodes({ schedules }: Trial): boolean {
  return schedules.some(({ obstacles }) => obstacles.some(({ demand }) => demand.count > 0));
}

/** Whether it is proven that the pods of a trial can never all run. */
function isBlocked(trial: Trial, { target }: Scope): boolean {
  return trial.quotas.some(({ used, hard }) => used > hard) || (lacksNodes(trial) && !target.partialInventory);
}

export const placementOf = memoize((workload: Workload, scope: Scope): Placement => {
  const trial = trialOf(workload, scope);
  const demands = demandsOf(workload, scope);
  const podSets = [...groupBy(demands, ({ podSet }) => podSet).values()].map((own) => podSetPlacement(own, trial));
  if (isBlocked(trial, scope)) {
    return isSwitchedOff(workload, scope)
      ? { verdict: 'unknown', unchecked: [UNTIL_RESUMED], podSets }
      : { verdict: 'never', unchecked: [], podSets };
  }
  if (admissionOf(workload, scope).status === 'never') return { verdict: 'never', unchecked: [], podSets };
  if (isOutOfView(workload, scope)) return { verdict: 'unknown', unchecked: [], podSets };

  const inventory = inventoryOf(scope);
  const refused = [
    ...scope.refused('DaemonSet'),
    ...scope.refused('ResourceQuota').filter(({ namespace }) => namespace === workload.manifest.namespace),
  ];
  const unchecked = new Set([
    ...(inventory.known ? demands.flatMap(({ doubts, count }) => (count > 0 ? doubts : [])) : [inventory.reason]),
    ...trial.schedules.flatMap(({ doubts }) => doubts),
    ...(lacksNodes(trial) ? [UNSEEN_NODES] : []),
    ...refused.map(({ kind, name }) => `${kind} \`${name}\` has an error, so the room that it leaves is not known`),
  ]);
  return { verdict: unchecked.size === 0 ? 'fits' : 'unknown', unchecked: [...unchecked], podSets };
});

/** A pod set has several demands when its copies take different flavors. */
function podSetPlacement(demands: readonly [Demand, ...Demand[]], trial: Trial): PodSetPlacement {
  const [{ podSet, requests }] = demands;
  const ceilings = demands.map((demand) => ceilingOf(demand, trial));
  const pods = ceilings.reduce((sum, ceiling) => sum + (ceiling?.pods ?? Infinity), 0);
  return {
    podSet,
    requests,
    groups:
      demands.length > 1
        ? [...new Set(demands.flatMap((demand) => groupsFor(demand, trial)))]
        : groupsFor(demands[0], trial),
    ceiling: ceilings[0] && pods < Infinity ? { ...ceilings[0], pods } : undefined,
  };
}

function schedulesWith(demand: Demand, { schedules }: Trial): Schedule[] {
  return schedules.filter(({ layout }) => layout.demands.includes(demand));
}

function groupsFor(demand: Demand, trial: Trial): readonly NodeGroup[] {
  const [first] = schedulesWith(demand, trial);
  if (!first) return [];
  const classes = classesWithRoom(first.layout, first.problem, demand);
  const key = classes.map(({ index }) => index).join();
  return cached(groupLists(first.layout.classes), key, () => classes.flatMap(({ groups }) => groups));
}

/** Pod sets that fit the same classes share one list, so that a fleet's cost is not workloads times nodes. */
const groupLists = memoize<readonly NodeClass[], [], Map<string, readonly NodeGroup[]>>(() => new Map());

function ceilingOf(demand: Demand, trial: Trial): Ceiling | undefined {
  return lowestCeiling([
    ...schedulesWith(demand, trial).map(({ layout, problem }) => nodeCeiling(layout, problem, demand)),
    ...trial.quotas.map((use) => quotaCeiling(use, demand)),
  ]);
}
