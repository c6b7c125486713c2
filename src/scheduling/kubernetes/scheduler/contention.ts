// Whether pods of several workloads, or two of one, can all run at once.
import { groupBy } from '../../model/memoize';
import { formatQuantity } from '../../model/quantity';
import type { Scope } from '../../scope';
import { pack } from '../packing';
import { exceedsBounds, shortfallOf } from '../packing/bounds';
import { quotaUses } from '../resource-quota';
import { describeNodes } from './ceiling';
import { type Cluster, clusterOf } from './cluster';
import { type Demand, isScheduledByDefault } from './demands';
import { layoutOf, NO_EXCLUSION, problemOf, sharesHostPort } from './layout';

/** With more kinds of pod than this, only totals are compared. */
const MOST_KINDS_TO_SEARCH = 24;
const STEPS = 20_000;

/** A proof that some pods cannot all run at once. */
export interface Contention {
  readonly demands: readonly Demand[];
  /** A sentence on what runs short. */
  readonly evidence: string;
}

export function quotaContentions(demands: readonly Demand[], scope: Scope): Contention[] {
  return [...groupBy(demands, ({ workload }) => workload.manifest.namespace)].flatMap(([namespace, own]) => {
    const over = quotaUses(own, namespace, scope).find(({ used, hard }) => used > hard);
    if (over === undefined) return [];
    const { key, quota, shares } = over;
    const [used, hard] = [over.used, over.hard].map((amount) => formatQuantity(amount, key));
    const evidence = `together they need ${used} of \`${key}\`, and ResourceQuota \`${quota.manifest.name}\` allows ${hard}`;
    return { demands: [...shares.keys()], evidence };
  });
}

/** Affinity and spread are left out, so this may miss a contention, and never invents one. */
export function nodeContention(demands: readonly Demand[], scope: Scope): Contention | undefined {
  const cluster = clusterOf(scope);
  if (cluster === undefined) return undefined;
  const placed = demands.filter((demand) => demand.count > 0 && isScheduledByDefault(demand));
  const kinds = [...groupBy(placed, (demand) => kindOf(demand, cluster)).values()];
  const merged = kinds.map((alike) => ({ ...alike[0], count: alike.reduce((sum, { count }) => sum + count, 0) }));
  const layout = layoutOf(cluster, merged);
  const isSmall = kinds.length <= MOST_KINDS_TO_SEARCH;
  const problem = problemOf(layout, isSmall ? sharesHostPort : NO_EXCLUSION);
  if (!(isSmall ? pack(problem, STEPS).status === 'impossible' : exceedsBounds(problem))) return undefined;

  const shortfall = shortfallOf(problem);
  if (shortfall === undefined)
    return { demands: placed, evidence: 'the totals suffice, but no way of placing the pods fits them all' };
  const short = new Set(shortfall.items.filter(({ size }) => size[shortfall.dimension]));
  const involved = problem.items.flatMap((item, index) => (short.has(item) ? (kinds[index] ?? []) : []));
  const nodes = describeNodes(shortfall.bins.flatMap((bin) => layout.classes[bin] ?? []));
  const resource = layout.resources[shortfall.dimension];
  if (resource === undefined) {
    return {
      demands: involved,
      evidence: `${shortfall.needed} pods take one host port, and there is a node for ${shortfall.offered} on ${nodes}`,
    };
  }
  const [needed, offered] = [shortfall.needed, shortfall.offered].map((amount) => formatQuantity(amount, resource));
  return {
    demands: involved,
    evidence: `together they need ${needed} \`${resource}\`, and there is ${offered} on ${nodes}`,
  };
}

function kindOf(demand: Demand, cluster: Cluster): string {
  const { selected, tolerated } = cluster.reachOf(demand);
  return [selected.id, tolerated.id, ...demand.needs, JSON.stringify(demand.ports)].join();
}
