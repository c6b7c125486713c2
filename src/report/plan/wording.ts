// The phrases that the terminal and the page share. They hold users' text as it came.
import { counted } from '../../scheduling/model/wording';
import type { AutoscalerPlan, DemandPlan, PodSetPlan, PoolPlan, WorkloadPlan } from '../../scheduling/plan/model';
import { formatCount, NO_LIMIT, UNKNOWN } from './gauges';

export const VERDICTS = { fits: 'fits', never: 'never runs', unknown: 'not known' } as const;

export const ASSUMPTIONS = [
  'The most that fit is for each workload alone on an empty cluster.',
  'Pools hold the workloads together, packed tightly in the order given. Minimum is the size at creation; at maximum each group has grown in turn.',
  'A GPU is stranded when it is free on a node in use, and no group could use it there.',
];

const MOST_NAMES = 2;

/** `a, b +3` */
export function someOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (rest > 0 ? ` +${rest}` : '');
}

/** `2`, `0-8`, `1+` or `2 x 4 pods` */
export function describeReplicas({ replicas: { minimum, maximum }, podsPerReplica }: PodSetPlan): string {
  const upper = maximum === undefined ? '+' : maximum > minimum ? `-${formatCount(maximum)}` : '';
  return `${formatCount(minimum)}${upper}${podsPerReplica > 1 ? ` x ${podsPerReplica} pods` : ''}`;
}

/** The most replicas that fit, and why. A Ray cluster has one head and one submitter, whatever the room. */
export function describeRoom(podSet: PodSetPlan, { object, verdict }: WorkloadPlan): { most: string; limit: string } {
  const { name, replicas, limitedBy = '' } = podSet;
  if (object.kind.startsWith('Ray') && ['head', 'submitter'].includes(name)) return { most: '-', limit: '' };
  if (replicas.mostThatFit === undefined) {
    return { most: verdict === 'fits' && podSet.pools.length > 0 ? NO_LIMIT : UNKNOWN, limit: '' };
  }
  const isBound = verdict === 'unknown' && replicas.mostThatFit > 0;
  return { most: `${isBound ? '≤ ' : ''}${formatCount(replicas.mostThatFit)}`, limit: limitedBy };
}

/** A pod set with no pool has none that can take it only where the nodes were tried. */
export function describePools({ pools, replicas }: PodSetPlan): string {
  return someOf(pools) || (replicas.mostThatFit === 0 ? 'none' : UNKNOWN);
}

/** Why a workload that may run is not in the use of the pools. */
export function describeSharing({ sharing, waitsFor }: WorkloadPlan): string | undefined {
  if (sharing === 'waits') return `Left out of the pools: beside the workloads before it, it waits for ${waitsFor}.`;
  if (sharing === 'suspended') return 'Left out of the pools: it is suspended.';
  return sharing === 'unknown' ? 'Left out of the pools: where its pods go is not known.' : undefined;
}

export function describeLaunches({ enabled, launches, verdict }: AutoscalerPlan): string {
  if (!enabled) return 'is off, so nothing is launched';
  if (launches === undefined) return 'launches a number of workers that is not known';
  if (launches.length === 0) return 'launches nothing';
  const groups = launches.map(({ podSet, replicas }) => `${formatCount(replicas)} of \`${podSet}\``).join(', ');
  const outcome = { fits: 'they can be placed', never: 'they cannot all be placed', unknown: 'placement is not known' };
  return `launches ${groups}; ${outcome[verdict]}`;
}

/** `` 40 x `parse` on cpu: 4 wait `` */
export function describeDemand({ name, count, podSets, waiting }: DemandPlan): string {
  const hosts = podSets.length > 0 ? ` on ${someOf(podSets)}` : '';
  const outcome =
    waiting === undefined ? 'how many wait is not known' : `${waiting ? formatCount(waiting) : 'none'} waiting`;
  return `${formatCount(count)} x \`${name}\`${hosts}: ${outcome}`;
}

/** Listed Nodes that are alike go by the first one's name. */
export function poolTitle({ object, maxNodes = 1 }: PoolPlan): string {
  return object.kind === 'Node' && maxNodes > 1 ? `${object.name} +${maxNodes - 1} alike` : object.name;
}

export function describeOmitted(count: number, noun: string): string {
  return `${counted(count, `more ${noun}`)}, which the JSON lists`;
}
