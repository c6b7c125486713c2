import { pack } from '../kubernetes/packing';
import { type Batch, emptyBatches, perNode, type Problem, roomFor } from '../kubernetes/packing/problem';
import type { Demand } from '../kubernetes/scheduler/demands';
import { certainPart, exclusionOf } from '../kubernetes/scheduler/layout';
import type { Schedule } from '../kubernetes/scheduler/schedule';
import { cached, groupBy, memoize } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import { hasAccelerator, NO_RESOURCES, type Resources, scaleResources, sumResources } from '../model/resources';

/** Nodes of one group that each hold the same pods. A pool of unknown sizes is one node that stands for all. */
export interface Lot {
  readonly group: NodeGroup;
  readonly count: number;
  readonly pods: ReadonlyMap<Demand, number>;
  /** What those pods take of each node. */
  readonly used: Resources;
}

type Outcome = 'packed' | 'impossible' | 'unknown';

/** A workload's packing problem on the lots that still have room for some pod of it, which are its bins in order. */
interface Vacancy {
  readonly problem: Problem;
  readonly lots: readonly Lot[];
}

const termsOf = memoize(({ layout, problem }: Schedule) => ({
  certain: certainPart(problem, layout).items,
  excludes: exclusionOf(layout),
  empty: emptyBatches(problem),
}));

/** The nodes, as workloads fill them one after another. Pods stay where they are put. */
export class Floor {
  private readonly lots = new Map<NodeGroup, readonly Lot[]>();

  lotsOf(group: NodeGroup): readonly Lot[] {
    const count = group.limits ? Math.min(group.count, 1) : group.count;
    return cached(this.lots, group, () => [{ group, count, pods: new Map(), used: NO_RESOURCES }]);
  }

  /** Adds pods of a schedule's demands: all of them, or none. Nodes that only may take them are the last resort. */
  place(schedule: Schedule, counts: ReadonlyMap<Demand, number>): Outcome {
    const isCertain = this.fill(schedule, this.vacancy(schedule, counts, termsOf(schedule).certain)) === 'packed';
    return isCertain ? 'packed' : this.fill(schedule, this.vacancy(schedule, counts));
  }

  private fill(schedule: Schedule, { problem, lots }: Vacancy): Outcome {
    const packing = pack(problem);
    if (packing.status !== 'packed') return packing.status === 'impossible' ? 'impossible' : 'unknown';

    for (const [bin, batches] of groupBy(packing.batches, (batch) => batch.bin)) {
      const lot = lots[bin];
      const filled = batches.filter(({ held, count }) => held.size > 0 && count > 0);
      if (lot && filled.length > 0) this.split(lot, filled, schedule.layout.demands);
    }
    return 'packed';
  }

  /** How many more pods of one demand fit, in all and on one node of each lot. */
  room(schedule: Schedule, demand: Demand): { total: number; each: ReadonlyMap<Lot, number> } {
    const { problem, lots } = this.vacancy(schedule, new Map([[demand, 1]]));
    const item = problem.items[schedule.layout.demands.indexOf(demand)];
    if (item === undefined) return { total: 0, each: new Map() };
    const batches = emptyBatches(problem);
    const each = new Map(lots.map((lot, bin) => [lot, batches[bin] ? perNode(item, batches[bin]) : 0]));
    return { total: roomFor(item, batches), each };
  }

  private split(lot: Lot, filled: readonly Batch[], demands: readonly Demand[]): void {
    const parts = filled.map((batch) => withPods(lot, batch, demands));
    const rest = { ...lot, count: lot.count - filled.reduce((sum, { count }) => sum + count, 0) };
    const others = this.lotsOf(lot.group).filter((other) => other !== lot);
    this.lots.set(lot.group, [...others, ...parts, ...(rest.count > 0 ? [rest] : [])]);
  }

  private vacancy(schedule: Schedule, counts: ReadonlyMap<Demand, number>, items = schedule.problem.items): Vacancy {
    const { classes, demands, resources } = schedule.layout;
    const { excludes, empty } = termsOf(schedule);
    const wanted = demands.map((demand) => counts.get(demand) ?? 0);

    const open = empty.flatMap((nodes) => {
      if (!items.some(({ allowed }, index) => wanted[index] && allowed[nodes.bin])) return [];
      const lots = classes[nodes.bin]?.groups.flatMap((group) => this.lotsOf(group)) ?? [];
      return lots.flatMap((lot) => {
        const capacity = nodes.capacity.map((free, at) => free && free - (lot.used.get(resources[at] ?? '') ?? 0n));
        const bin = { ...nodes, count: lot.count, capacity };
        const takes = demands.map((demand, index) => {
          const item = items[index];
          if (!item || !wanted[index] || perNode(item, bin) <= 0) return false;
          return nodes.pooled === true || ![...lot.pods.keys()].some((other) => excludes(demand, other));
        });
        return lot.count > 0 && takes.includes(true) ? [{ lot, bin, takes, rank: rankOf(lot) }] : [];
      });
    });
    open.sort((a, b) => a.rank - b.rank);

    const narrowed = items.map((item, index) => ({
      ...item,
      count: wanted[index] ?? 0,
      allowed: open.map(({ takes }) => takes[index] === true),
    }));
    return { problem: { items: narrowed, bins: open.map(({ bin }) => bin) }, lots: open.map(({ lot }) => lot) };
  }
}

/** Nodes without accelerators fill first, and within each kind those already in use. Nodes of unknown size come last. */
function rankOf({ group, pods }: Lot): number {
  if (group.allocatable.size === 0) return 4;
  return (hasAccelerator(group.allocatable) ? 2 : 0) + (pods.size > 0 ? 0 : 1);
}

function withPods(lot: Lot, { count, held }: Batch, demands: readonly Demand[]): Lot {
  const pods = new Map(lot.pods);
  const taken = [lot.used];
  for (const [index, demand] of demands.entries()) {
    const added = held.get(index) ?? 0;
    if (added === 0) continue;
    pods.set(demand, (pods.get(demand) ?? 0) + added);
    taken.push(scaleResources(demand.needs, added));
  }
  return { group: lot.group, count, pods, used: sumResources(taken) };
}
