// The road from workloads through queues and flavors to pools, as a graph.
import { cached, groupBy } from '../../../scheduling/model/memoize';
import { counted } from '../../../scheduling/model/wording';
import type { Plan, WorkloadPlan } from '../../../scheduling/plan/model';
import { formatCount } from '../gauges';
import { poolTitle, VERDICTS } from '../wording';

export const COLUMNS = ['Workloads', 'Queues', 'Flavors', 'Pools'] as const;

/** With more workloads than this, those that share a queue and a verdict are one stop. */
const MOST_SINGLE = 10;
/** A longer column ends in one stop for all the rest. */
const MOST_STOPS = 14;

export interface Stop {
  readonly label: string;
  readonly detail: string;
  readonly verdict?: WorkloadPlan['verdict'];
  /** The index of the workload that it is, or of the first that it stands for. */
  readonly workload?: number;
  /** Stands in a column for the pods that skip it, so that their line crosses no other stop. */
  readonly isBypass?: boolean;
}

export interface Routes {
  readonly columns: readonly (readonly Stop[])[];
  /** The pods, at creation, that may go from one stop to the next. */
  readonly links: ReadonlyMap<Stop, ReadonlyMap<Stop, number>>;
}

/** The stops of one column, in the order that they are first reached. */
class Column {
  private readonly known = new Map<string, Stop>();
  private readonly rest: Stop;

  constructor(noun: string) {
    this.rest = { label: `other ${noun}`, detail: '' };
  }

  stop(key: string, stop: Stop): Stop {
    return cached(this.known, key, () => (this.known.size < MOST_STOPS ? stop : this.rest));
  }

  named(stop: Stop): Stop {
    return this.stop(`${stop.label} ${stop.detail}`, stop);
  }

  get stops(): Stop[] {
    const last = ({ isBypass }: Stop): number => Number(isBypass === true);
    return [...new Set(this.known.values())].sort((a, b) => last(a) - last(b));
  }
}

export function routesOf(plan: Plan): Routes {
  const [sources, queues, flavors, pools] = [
    new Column('workloads'),
    new Column('queues'),
    new Column('flavors'),
    new Column('pools'),
  ];
  const poolStops = poolStopsOf(plan);
  const links = new Map<Stop, Map<Stop, number>>();
  const link = (from: readonly Stop[], to: readonly Stop[], pods: number): void => {
    for (const start of new Set(from)) {
      const onward = cached(links, start, () => new Map<Stop, number>());
      for (const end of new Set(to)) onward.set(end, (onward.get(end) ?? 0) + pods);
    }
  };

  for (const [key, members] of bundlesOf(plan.workloads)) {
    const source = sources.stop(key, sourceStop(members));
    for (const [, { queue, podSets, verdict }] of members) {
      const bypass = { label: queue || verdict === 'fits' ? 'none' : 'none known', detail: '', isBypass: true };
      for (const { count, flavors: taken, pools: reached } of podSets) {
        if (!queue && reached.length === 0) continue;

        const through = queues.named(queue ? { label: queue.clusterQueue, detail: 'ClusterQueue' } : bypass);
        const kinds = taken.map((name) => flavors.named({ label: name, detail: 'ResourceFlavor' }));
        if (kinds.length === 0) kinds.push(flavors.named({ ...bypass }));
        const ends = reached.map((name) => pools.named(poolStops.get(name) ?? { label: name, detail: '' }));
        link([source], [through], count);
        link([through], kinds, count);
        link(kinds, ends, count);
      }
    }
  }
  return { columns: [sources, queues, flavors, pools].map(({ stops }) => stops), links };
}

function poolStopsOf({ pools }: Plan): Map<string, Stop> {
  return new Map(
    pools.map((pool) => {
      const { object, maxNodes } = pool;
      const size =
        maxNodes === undefined ? 'any number of nodes' : `${formatCount(maxNodes)} node${maxNodes === 1 ? '' : 's'}`;
      return [object.name, { label: poolTitle(pool), detail: size }];
    }),
  );
}

type Member = readonly [index: number, workload: WorkloadPlan];

/** Sorted by queue, which keeps the lines of the first column from crossing. */
function bundlesOf(workloads: readonly WorkloadPlan[]): Map<string, [Member, ...Member[]]> {
  const byQueue = [...groupBy(workloads.entries(), ([, { queue }]) => queue?.clusterQueue)];
  const members = byQueue
    .sort(([a], [b]) => Number(a === undefined) - Number(b === undefined))
    .flatMap(([, own]) => own);
  return groupBy<Member, string>(members, ([index, { queue, verdict }]) =>
    workloads.length > MOST_SINGLE ? `${verdict} ${queue?.clusterQueue ?? ''}` : String(index),
  );
}

function sourceStop([[workload, { object, verdict }], ...others]: readonly [Member, ...Member[]]): Stop {
  if (others.length === 0) {
    return { label: object.name, detail: `${object.kind} · ${VERDICTS[verdict]}`, verdict, workload };
  }
  const detail = { fits: 'each fits', never: 'never run', unknown: 'not known' }[verdict];
  return { label: counted(others.length + 1, 'workload'), detail, verdict, workload };
}
