// Reads the use of pools and queues off the shared cluster.
import { daemonSetLoad } from '../kubernetes/daemon-sets';
import type { Flavor } from '../kueue/cluster-queue';
import { groupBy } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import { UNIT } from '../model/quantity';
import { formatResources, gpusIn, type Resources, scaleResources, sumResources } from '../model/resources';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import type { Lot } from './floor';
import type { NodeContents, PoolPlan, PoolUse, ResourceUse } from './model';
import type { Sharing } from './sharing';

function freeOnEmpty(group: NodeGroup, scope: Scope): Resources {
  const load = daemonSetLoad(group, scope);
  return new Map(
    [...group.allocatable].map(([name, amount]) => {
      const free = amount - (load.get(name) ?? 0n);
      return [name, free > 0n ? free : 0n];
    }),
  );
}

export function poolSize(group: NodeGroup, scope: Scope): Omit<PoolPlan, 'minimum' | 'maximum'> {
  const free = freeOnEmpty(group, scope);
  const isBounded = Number.isFinite(group.count);
  const capacity = group.limits ?? (isBounded ? scaleResources(free, group.count) : undefined);
  return {
    object: group.manifest.reference,
    ...(isBounded && { maxNodes: group.count }),
    perNode: formatResources(free),
    capacity: capacity ? formatResources(capacity) : {},
  };
}

export function flavorUse({ quotas }: Flavor, { accounts, hasOpenQuota }: Sharing): ResourceUse {
  const requests = formatResources(new Map([...quotas].map(([name, quota]) => [name, accounts.usedOf(quota)])));
  return { requests, ...(hasOpenQuota && { lowerBound: true }) };
}

/** Gives the use of any group as it stands now. */
export function poolUses(
  sharing: Sharing,
  indexes: ReadonlyMap<Workload, number>,
  scope: Scope,
): (group: NodeGroup) => PoolUse {
  const takers = gpuTakers(sharing);
  return (group) => {
    const lots = sharing.floor.lotsInUse(group);
    const isOpen = sharing.openGroups.has(group);
    const isSized = group.allocatable.size > 0;
    const offered = gpusIn(freeOnEmpty(group, scope));
    const stranded = (lot: Lot): number => {
      const free = Number((offered - gpusIn(lot.used)) / UNIT);
      return takers.reduce((left, take) => left && Math.min(left, free - take(lot)), free);
    };
    return {
      requests: formatResources(sumResources(lots.map(({ used, count }) => scaleResources(used, count)))),
      ...(isOpen && { lowerBound: true }),
      ...(isSized && { nodes: contentsOf(lots, indexes) }),
      ...(isSized && !isOpen && { strandedGpus: lots.reduce((sum, lot) => sum + lot.count * stranded(lot), 0) }),
    };
  };
}

/** For each group that uses GPUs, a test of how many more it could take on one node of a lot. */
function gpuTakers({ tenants, floor }: Sharing): ((lot: Lot) => number)[] {
  return tenants.flatMap(({ demands, schedule }) =>
    demands.flatMap((demand) => {
      const gpus = Number(gpusIn(demand.needs) / UNIT);
      if (!schedule || gpus === 0) return [];
      const podsOn = floor.roomOnNode(schedule, demand);
      return (lot: Lot) => podsOn(lot) * gpus;
    }),
  );
}

function contentsOf(lots: readonly Lot[], indexes: ReadonlyMap<Workload, number>): NodeContents[] {
  const contents = lots.map(({ count, pods }) => ({
    count,
    pods: [...groupBy(pods, ([{ podSet }]) => podSet)].map(([{ name }, own]) => ({
      workload: indexes.get(own[0][0].workload) ?? 0,
      podSet: name,
      count: own.reduce((sum, [, each]) => sum + each, 0),
    })),
  }));
  return [...groupBy(contents, ({ pods }) => JSON.stringify(pods)).values()]
    .map((alike) => ({ count: alike.reduce((sum, { count }) => sum + count, 0), pods: alike[0].pods }))
    .sort((a, b) => b.count - a.count);
}
