import { pack } from '../kubernetes/packing';
import { type Batch, emptyBatches, type Item, perNode, times } from '../kubernetes/packing/problem';
import type { NodeClass } from '../kubernetes/scheduler/cluster';
import type { Demand } from '../kubernetes/scheduler/demands';
import { certainPart, exclusionOf } from '../kubernetes/scheduler/layout';
import type { Schedule } from '../kubernetes/scheduler/schedule';
import { groupBy, memoize } from '../model/memoize';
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

/** A lot as a bin of a workload's packing problem, and how many pods of each demand one of its nodes can take. */
interface Opening {
  readonly lot: Lot;
  readonly bin: Batch;
  readonly room: readonly number[];
}

const termsOf = memoize(({ layout, problem }: Schedule) => ({
  certain: certainPart(problem, layout).items,
  excludes: exclusionOf(layout),
  empty: emptyBatches(problem),
}));

/** The nodes, as workloads fill them one after another. Pods stay where they are put. */
export class Floor {
  /** The groups that hold any pod. */
  private readonly lots = new Map<NodeGroup, readonly Lot[]>();

  lotsInUse(group: NodeGroup): Lot[] {
    return this.lots.get(group)?.filter(({ pods }) => pods.size > 0) ?? [];
  }

  /** Adds pods of a schedule's demands: all of them, or none. Nodes that only may take them are the last resort. */
  place(schedule: Schedule, counts: ReadonlyMap<Demand, number>): Outcome {
    if (this.fill(schedule, sized(schedule, counts, termsOf(schedule).certain)) === 'packed') return 'packed';
    return this.fill(schedule, sized(schedule, counts));
  }

  /** How many more pods of one demand fit, up to `most`. */
  room(schedule: Schedule, demand: Demand, most: number): number {
    if (most <= 0) return 0;
    const index = schedule.layout.demands.indexOf(demand);
    const openings = this.openings(schedule, sized(schedule, new Map([[demand, most]])));
    return Math.min(
      most,
      openings.reduce((sum, { lot, room }) => sum + times(lot.count, room[index] ?? 0), 0),
    );
  }

  /** Tells how many more pods of one demand a node of a lot can take. */
  roomOnNode(schedule: Schedule, demand: Demand): (lot: Lot) => number {
    const items = sized(schedule, new Map([[demand, 1]]));
    const { classes, demands } = schedule.layout;
    return (lot) => {
      const nodes = termsOf(schedule).empty[classIndexes(classes).get(lot.group) ?? -1];
      return (nodes && openingOf(lot, nodes, schedule, items).room[demands.indexOf(demand)]) ?? 0;
    };
  }

  private fill(schedule: Schedule, items: readonly Item[]): Outcome {
    const openings = this.openings(schedule, items).sort((a, b) => rankOf(a.lot) - rankOf(b.lot));
    const packing = pack({
      items: items.map((item, index) => ({ ...item, allowed: openings.map(({ room }) => Boolean(room[index])) })),
      bins: openings.map(({ bin }) => bin),
    });
    if (packing.status !== 'packed') return packing.status === 'impossible' ? 'impossible' : 'unknown';

    const filled = packing.batches.filter(({ held, count }) => held.size > 0 && count > 0);
    for (const [bin, batches] of groupBy(filled, (batch) => batch.bin)) {
      const opening = openings[bin];
      if (opening) this.split(opening.lot, batches, schedule.layout.demands);
    }
    return 'packed';
  }

  private split(lot: Lot, filled: readonly Batch[], demands: readonly Demand[]): void {
    const parts = filled.map((batch) => withPods(lot, batch, demands));
    const rest = { ...lot, count: lot.count - filled.reduce((sum, { count }) => sum + count, 0) };
    const others = this.lots.get(lot.group)?.filter((other) => other !== lot) ?? [];
    this.lots.set(lot.group, [...others, ...parts, ...(rest.count > 0 ? [rest] : [])]);
  }

  /** The lots that can take some pod. Empty nodes of a class are all alike, so one for each pod is enough. */
  private openings(schedule: Schedule, items: readonly Item[]): Opening[] {
    const pods = items.reduce((sum, { count }) => sum + count, 0);
    const openings: Opening[] = [];
    for (const nodes of termsOf(schedule).empty) {
      if (!items.some(({ allowed, count }) => count > 0 && allowed[nodes.bin])) continue;
      let spare = 0;
      for (const group of schedule.layout.classes[nodes.bin]?.groups ?? []) {
        const known = this.lots.get(group);
        if (!known && (spare >= pods || group.count === 0)) continue;
        if (!known) spare += group.count;
        for (const lot of known ?? [emptyLot(group)]) {
          const opening = openingOf(lot, nodes, schedule, items);
          if (opening.room.some(Boolean)) openings.push(opening);
        }
      }
    }
    return openings;
  }
}

const classIndexes = memoize(
  (classes: readonly NodeClass[]) =>
    new Map(classes.flatMap(({ groups }, index) => groups.map((group) => [group, index] as const))),
);

function emptyLot(group: NodeGroup): Lot {
  return { group, count: group.limits ? 1 : group.count, pods: new Map(), used: NO_RESOURCES };
}

function sized({ layout, problem }: Schedule, counts: ReadonlyMap<Demand, number>, items = problem.items): Item[] {
  const wanted = layout.demands.map((demand) => counts.get(demand) ?? 0);
  return items.map((item, index) => ({ ...item, count: wanted[index] ?? 0 }));
}

/** @param nodes The empty nodes of the lot's class. */
function openingOf(lot: Lot, nodes: Batch, schedule: Schedule, items: readonly Item[]): Opening {
  const { demands, resources } = schedule.layout;
  const { excludes } = termsOf(schedule);
  const capacity = nodes.capacity.map((free, at) => free && free - (lot.used.get(resources[at] ?? '') ?? 0n));
  const bin = { count: lot.count, capacity, pooled: nodes.pooled, bin: nodes.bin, held: nodes.held };
  const isRepelled = (demand: Demand): boolean =>
    !nodes.pooled && [...lot.pods.keys()].some((other) => excludes(demand, other));
  const room = demands.map((demand, index) => {
    const item = items[index];
    const pods = item?.count ? perNode(item, bin) : 0;
    return pods > 0 && !isRepelled(demand) ? pods : 0;
  });
  return { lot, bin, room };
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
