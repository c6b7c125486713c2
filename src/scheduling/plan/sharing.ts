// All the workloads on one cluster. The checker judges each alone; this is one way for them to run together.
import { largestPassing } from '../kubernetes/packing';
import { isSwitchedOff, placementOf, trialOf } from '../kubernetes/placement';
import { describeNodes } from '../kubernetes/scheduler/ceiling';
import { clusterOf } from '../kubernetes/scheduler/cluster';
import { type Demand, demandsOf, phasesOf } from '../kubernetes/scheduler/demands';
import type { Schedule } from '../kubernetes/scheduler/schedule';
import { admissionOf } from '../kueue/admission';
import type { NodeGroup } from '../model/node-group';
import { hasAccelerator } from '../model/resources';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { Accounts } from './accounts';
import { Floor } from './floor';
import type { WorkloadPlan } from './model';

export type Share = Pick<WorkloadPlan, 'sharing' | 'waitsFor'>;

/** A workload that has been let in. It has no schedule when it takes quota, but where its pods go is not known. */
interface Tenant {
  readonly workload: Workload;
  readonly demands: readonly Demand[];
  readonly schedule?: Schedule;
}

export class Sharing {
  readonly floor = new Floor();
  readonly accounts: Accounts;
  readonly tenants: Tenant[] = [];
  /** The groups on which pods that were not counted may land. */
  readonly openGroups = new Set<NodeGroup>();
  /** Whether pods that were not counted may take any queue's quota. */
  hasOpenQuota = false;

  constructor(private readonly scope: Scope) {
    this.accounts = new Accounts(scope);
  }

  /** Notes that there may be pods of which nothing is known. */
  doubtAll(): void {
    this.hasOpenQuota = true;
    this.doubt(clusterOf(this.scope)?.groups);
  }

  /** Lets a workload in at its created size, whole or not at all. */
  admit(workload: Workload): Share {
    const { scope, accounts, floor } = this;
    const placement = placementOf(workload, scope);
    if (placement.verdict === 'never') return { sharing: 'never' };
    if (isSwitchedOff(workload, scope)) return { sharing: 'suspended' };

    const tenant = tenantOf(workload, scope);
    const { demands, schedule } = tenant;
    const counts = new Map(demands.map((demand) => [demand, demand.count]));
    const shortage = accounts.shortage(workload, counts);
    if (shortage !== undefined) return { sharing: 'waits', waitsFor: shortage };

    const reached = placement.podSets.flatMap(({ groups }) => groups);
    const outcome = schedule ? floor.place(schedule, counts) : 'unknown';
    if (outcome === 'impossible') return { sharing: 'waits', waitsFor: this.roomLacked(tenant) };
    accounts.charge(workload, counts);
    this.tenants.push(outcome === 'packed' ? tenant : { workload, demands });

    const isQueueOpen = admissionOf(workload, scope).status === 'unknown';
    if (isQueueOpen || workload.unchecked?.length) this.hasOpenQuota = true;
    if (!schedule) this.doubt(clusterOf(scope)?.groups);
    else if (outcome !== 'packed' || isPartlyKnown(workload, demands)) this.doubt(reached);
    return { sharing: outcome === 'packed' ? 'placed' : 'unknown' };
  }

  /** Grows each group that scales, in turn, as far as its maximum and what is left allow. */
  grow(): void {
    for (const tenant of this.tenants) for (const demand of tenant.demands) this.growOne(tenant, demand);
  }

  private growOne({ workload, schedule }: Tenant, demand: Demand): void {
    const { podSet, assignment, count } = demand;
    if (podSet.maxCount === undefined) return;
    const alone = placementOf(workload, this.scope).podSets.find((placed) => placed.podSet === podSet);
    const bound = Math.min(
      podSet.maxCount * workload.copies,
      alone?.ceiling?.pods ?? Infinity,
      assignment?.ceiling?.pods ?? Infinity,
    );
    const more = schedule ? this.floor.room(schedule, demand, bound - count) : bound - count;
    if (!Number.isFinite(more)) return this.doubt(alone?.groups);

    const step = podSet.podsPerReplica ?? 1;
    const added = (replicas: number): Map<Demand, number> => new Map([[demand, replicas * step]]);
    const isAllowed = (replicas: number): boolean => this.accounts.shortage(workload, added(replicas)) === undefined;
    const replicas = largestPassing(0, Math.floor(more / step), isAllowed);
    if (replicas === 0) return;
    if (schedule) this.floor.place(schedule, added(replicas));
    this.accounts.charge(workload, added(replicas));
  }

  private roomLacked({ workload, demands, schedule }: Tenant): string {
    const short = schedule && demands.find((demand) => this.floor.room(schedule, demand, demand.count) < demand.count);
    const sets = placementOf(workload, this.scope).podSets.filter(({ podSet }) => !short || podSet === short.podSet);
    return `room on ${describeNodes([{ groups: [...new Set(sets.flatMap(({ groups }) => groups))] }])}`;
  }

  private doubt(groups: readonly NodeGroup[] = []): void {
    for (const group of groups) this.openGroups.add(group);
  }
}

function isPartlyKnown({ unchecked = [] }: Workload, demands: readonly Demand[]): boolean {
  return unchecked.length > 0 || demands.some(({ doubts }) => doubts.length > 0);
}

/** Of phases that run in turn, the one with most pods on accelerators stands for the workload, or else with most pods. */
function tenantOf(workload: Workload, scope: Scope): Tenant {
  const { schedules } = trialOf(workload, scope);
  const phases = phasesOf(workload, demandsOf(workload, scope)).map((demands, index) => {
    const schedule = schedules[index];
    const isWhole = schedule?.batches !== undefined && schedule.layout.demands.length === demands.length;
    return { workload, demands, ...(isWhole && { schedule }) };
  });
  const pods = (demands: readonly Demand[]): number => demands.reduce((sum, { count }) => sum + count, 0);
  const accelerated = ({ demands }: Tenant): number => pods(demands.filter(({ needs }) => hasAccelerator(needs)));
  phases.sort((a, b) => accelerated(b) - accelerated(a) || pods(b.demands) - pods(a.demands));
  return phases[0] ?? { workload, demands: [] };
}
