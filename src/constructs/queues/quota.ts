import type { FlavorQuotas, ResourceGroup } from '../../imports/types';
import { poolSize } from '../../scheduling/inventory/pool';
import { formatResources, scaleResources } from '../../scheduling/model/resources';
import type { NodePool } from '../pools/node-pool';
import type { PropSite } from '../props/props-error';
import { resourceList } from '../props/resource-amounts';
import type { PoolAmounts, PoolShare } from './labeled-queue-props';

/** Kueue has no unlimited quota. This is more nodes than any cluster has, and its sums still fit an int64. */
const UNLIMITED_NODES = 100_000;
/** Every node has a disk, so a pool that does not give its size sets no limit. */
const UNLIMITED_STORAGE = '100Pi';

type Amounts = ReadonlyMap<string, string>;

/** A queue's share of a pool, under Kubernetes' resource names. */
export interface Share {
  readonly pool: NodePool;
  readonly nominal: Amounts;
  readonly borrowingLimit: Amounts;
  readonly lendingLimit: Amounts;
}

export function resolveShare(share: PoolShare, site: PropSite): Share {
  const { pool } = share;
  const size = poolSize(pool._spec);
  const resolve = (prop: Exclude<keyof PoolShare, 'pool'>, amounts: PoolAmounts = {}): Amounts => {
    const held = amounts.nodes === undefined ? {} : formatResources(scaleResources(pool._allocatable, amounts.nodes));
    const { pods, ...ofNodes } = held;
    return new Map(Object.entries({ ...ofNodes, ...resourceList(amounts, pool.gpuResource, site.at(prop)) }));
  };
  return {
    pool,
    nominal: resolve('quota', {
      ...share.quota,
      nodes: share.quota?.nodes ?? (size === Infinity ? UNLIMITED_NODES : size),
    }),
    borrowingLimit: resolve('borrowingLimit', share.borrowingLimit),
    lendingLimit: resolve('lendingLimit', share.lendingLimit),
  };
}

/** One group, so that a pod gets all its resources from one pool. */
export function resourceGroup(shares: readonly Share[], requested: Iterable<string>): ResourceGroup {
  const stated = shares.flatMap((share) => [share.nominal, share.borrowingLimit, share.lendingLimit]);
  const others = [...stated.flatMap((amounts) => [...amounts.keys()]), ...requested].sort();
  const coveredResources = [...new Set(['cpu', 'memory', ...others])];
  return { coveredResources, flavors: shares.map((share) => flavorQuotas(share, coveredResources)) };
}

function flavorQuotas(
  { pool, nominal, borrowingLimit, lendingLimit }: Share,
  covered: readonly string[],
): FlavorQuotas {
  return {
    name: pool.flavorName,
    resources: covered.map((name) => ({
      name,
      nominalQuota: nominal.get(name) ?? (name === 'ephemeral-storage' ? UNLIMITED_STORAGE : '0'),
      borrowingLimit: borrowingLimit.get(name),
      lendingLimit: lendingLimit.get(name),
    })),
  };
}
