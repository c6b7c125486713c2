import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import { entryOf } from '../../model/labels';
import { memoize } from '../../model/memoize';
import type { Scope } from '../../scope';
import { ACCELERATOR_TYPE_PREFIX } from '../amounts';
import { asHeld, asPending, type Demand } from '../demands/demand';
import { verdictsOn } from '../demands/verdict';
import { ACCELERATOR_TYPE_LABEL, rayNodeOf } from '../node';
import { type RayStart, startsOfCluster } from '../start';
import { readGroup } from './node-types';
import { type GroupState, schedule } from './schedule';

/** What becomes of all of a cluster's demands, made at once when it has just started. */
export interface Launches {
  /** New pods. A group of several hosts grows by whole replicas. */
  readonly pods: ReadonlyMap<RayGroup, number>;
  /** How many of each demand are left waiting. */
  readonly waiting: ReadonlyMap<Demand, number>;
}

/** Whether the cluster has an autoscaler that works. */
export function scalesUp(cluster: RayClusterView): boolean {
  return cluster.autoscaling && cluster.groups.every((group) => readGroup(group, cluster).unreadable.length === 0);
}

/** One pass of the autoscaler. Undefined if there is too much to work out. */
export const launchesOf = memoize((cluster: RayClusterView, scope: Scope): Launches | undefined =>
  simulate(cluster, scope, !scalesUp(cluster)),
);

/** The same once the cluster has settled, when the raylets' own accounts decide what waits. */
export function settledLaunchesOf(cluster: RayClusterView, scope: Scope): Launches | undefined {
  return simulate(cluster, scope, true);
}

function simulate(cluster: RayClusterView, scope: Scope, isSettled: boolean): Launches | undefined {
  const canGrow = scalesUp(cluster);
  const groups = startsOfCluster(cluster, scope.target).map((start) => stateOf(start, canGrow));
  const work = verdictsOn(cluster, scope).map(({ demand, obstacle }) => ({
    ...(isSettled && !obstacle ? asHeld(demand) : demand),
    demand,
  }));
  const { owners, ...pending } = asPending(work);
  const solution = schedule({ groups, ...pending, fixedPoint: isSettled });
  if (!solution) return undefined;

  const launched = (group: RayGroup): number => solution.launches.get(readGroup(group, cluster).type.name) ?? 0;
  const growing = cluster.workers.filter((group) => launched(group) > 0);
  return {
    pods: new Map(growing.map((group) => [group, Math.ceil(launched(group) / group.hosts) * group.hosts])),
    waiting: new Map([...owners].map(([entry, { demand }]) => [demand, solution.unplaced.get(entry) ?? 0])),
  };
}

function stateOf(start: RayStart, canGrow: boolean): GroupState {
  const { group, cluster } = start;
  const { type } = readGroup(group, cluster);
  const node = rayNodeOf(start);
  const stated = entryOf(node.labels, ACCELERATOR_TYPE_LABEL);
  const detected =
    stated !== undefined && node.mayDetect?.(ACCELERATOR_TYPE_PREFIX + stated)
      ? [[ACCELERATOR_TYPE_PREFIX + stated, 1] as const]
      : [];
  // The autoscaler's figure stands in for what only the running node can tell.
  const assumed = [...type.resources].filter(([name]) => node.mayHaveResource(name));
  return {
    type: canGrow ? type : { ...type, max: 0 },
    running: group.count,
    actual: { resources: new Map([...assumed, ...detected, ...node.resources]), labels: node.labels },
  };
}
