import { describeObject } from '../../scheduling/model/manifest';
import type { AutoscalerPlan, Plan, PoolPlan, WorkloadPlan } from '../../scheduling/plan/model';
import { type Paint, painter, printable, table } from '../terminal';
import { formatText, type TextOptions } from '../text';
import { busiestFirst, poolGauges, type Reading, strandedGpus } from './gauges';
import {
  ASSUMPTIONS,
  describeDemand,
  describeLaunches,
  describeOmitted,
  describePools,
  describeReplicas,
  describeRoom,
  describeSharing,
  poolTitle,
  someOf,
  VERDICTS,
} from './wording';

const WIDTH = 100;
/** With less room than this beside a table, its last column goes on lines of its own. */
const NARROWEST = 30;
const MOST_POOLS = 40;
const STYLES = { fits: 'good', never: 'error', unknown: 'warning' } as const;

/** Each workload, then the pools, then the findings. */
export function formatPlanText(plan: Plan, options: TextOptions = {}): string {
  const paint = painter(options.color);
  const blocks = [
    ...plan.workloads.map((workload) => workloadLines(workload, plan.pools.length > 0, paint)),
    ...(plan.pools.length > 0 ? [poolLines(plan.pools), ASSUMPTIONS.flatMap((text) => wrapped(text, 0, 2))] : []),
  ];
  return [...blocks.map((lines) => lines.join('\n')), formatText(plan, options)].join('\n\n');
}

function workloadLines(workload: WorkloadPlan, hasPools: boolean, paint: Paint): string[] {
  const { object, verdict, queue, podSets, autoscaler } = workload;
  const route = queue
    ? printable(`, in queue ${[...new Set([queue.localQueue, queue.clusterQueue])].join(' of ')}`)
    : '';
  const sharing = (hasPools || workload.sharing === 'waits') && describeSharing(workload);
  return [
    `${paint('strong', printable(describeObject(object)))}: ${paint(STYLES[verdict], VERDICTS[verdict])}${route}`,
    ...(podSets.length > 0 ? groupLines(workload) : []),
    ...(autoscaler ? autoscalerLines(autoscaler) : []),
    ...(sharing ? wrapped(sharing, 2) : []),
  ];
}

function groupLines(workload: WorkloadPlan): string[] {
  const { podSets } = workload;
  const hasFlavors = podSets.some(({ flavors }) => flavors.length > 0);
  const rooms = podSets.map((podSet) => describeRoom(podSet, workload));
  const rows = podSets.map((podSet, index) => [
    podSet.name,
    ...(hasFlavors ? [someOf(podSet.flavors) || '-'] : []),
    describePools(podSet),
    describeReplicas(podSet),
    rooms[index]?.most ?? '',
  ]);
  const header = ['GROUP', ...(hasFlavors ? ['FLAVOR'] : []), 'POOLS', 'REPLICAS', 'MOST'];
  const lines = table([header, ...rows]).split('\n');
  const start = lines.reduce((most, { length }) => Math.max(most, length), 0) + 4;
  const isBeside = WIDTH - start >= NARROWEST;

  return lines.flatMap((line, index) => {
    const limit = index === 0 ? 'LIMITED BY' : (rooms[index - 1]?.limit.replaceAll('`', '').replace(/^the /, '') ?? '');
    if (!isBeside) return [`  ${line}`, ...(index > 0 && limit ? wrapped(`limited by: ${limit}`, 4) : [])];
    const [first = '', ...rest] = wrapped(limit, start, 0);
    return [`  ${line}${first.slice(line.length + 2)}`, ...rest];
  });
}

function autoscalerLines(autoscaler: AutoscalerPlan): string[] {
  const { modeledRayVersion, demands, notes } = autoscaler;
  return [
    ...wrapped(`The autoscaler (v2 of Ray ${modeledRayVersion}) ${describeLaunches(autoscaler)}.`, 2),
    ...notes.flatMap((note) => wrapped(`note: ${note}`, 4)),
    ...demands.flatMap((demand) => [
      ...wrapped(describeDemand(demand), 4),
      ...demand.notes.slice(0, 1).flatMap((note) => wrapped(note, 6)),
    ]),
  ];
}

function poolLines(pools: readonly PoolPlan[]): string[] {
  const cell = ({ text, share }: Reading): string => (share ? `${text} (${percent(share)})` : text);
  const rows = busiestFirst(pools)
    .slice(0, MOST_POOLS)
    .flatMap((pool) => {
      const stranded = strandedGpus(pool);
      return [
        ...poolGauges(pool).map(({ name, capacity, minimum, maximum }, index) => [
          index === 0 ? poolTitle(pool) : '',
          name,
          capacity,
          cell(minimum),
          cell(maximum),
        ]),
        ...(stranded ? [['', 'stranded GPUs', '', ...stranded]] : []),
      ];
    });
  return [
    table([['POOL', 'RESOURCE', 'CAPACITY', 'AT MINIMUM', 'AT MAXIMUM'], ...rows]),
    ...(pools.length > MOST_POOLS ? [describeOmitted(pools.length - MOST_POOLS, 'pool')] : []),
  ];
}

/** Only none is 0%, and only all is 100%. */
function percent(share: number): string {
  return share < 0.01 ? '<1%' : `${share === 1 ? 100 : Math.min(99, Math.round(share * 100))}%`;
}

/** Breaks text at spaces. Lines after the first are indented by `hang` more. */
function wrapped(text: string, indent: number, hang = 2): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ').filter(Boolean)) {
    const last = lines.pop();
    if (last === undefined) lines.push(' '.repeat(indent) + word);
    else if (last.length + word.length < WIDTH) lines.push(`${last} ${word}`);
    else lines.push(last, ' '.repeat(indent + hang) + word);
  }
  return lines;
}
