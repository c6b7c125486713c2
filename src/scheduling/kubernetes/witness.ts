import { groupBy } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import { type Resources, scaleResources, sumResources } from '../model/resources';
import type { PodSet, Workload } from '../model/workload';
import type { Scope } from '../scope';
import { largestPassing } from './packing';
import { type Batch, contentOf } from './packing/problem';
import { placementOf, trialOf } from './placement';
import { quotaUses } from './resource-quota';
import type { Demand } from './scheduler/demands';
import { type Schedule, schedule } from './scheduler/schedule';

/** Nodes of one group that each hold the same pods. A Karpenter pool, whose sizes are not known, is shown as one node. */
export interface NodeUse {
  readonly group: NodeGroup;
  readonly nodes: number;
  /** The pods on each node. */
  readonly pods: ReadonlyMap<PodSet, number>;
  /** What they request on each node, without DaemonSets. */
  readonly requests: Resources;
}

/** One way to place a workload. The scheduler may well choose another. */
export interface Witness {
  readonly uses: readonly NodeUse[];
  /** The pods placed of each set, over all copies. */
  readonly counts: ReadonlyMap<PodSet, number>;
  /** False when it leans on something that is not known. */
  readonly certain: boolean;
}

/**
 * Places the largest phase of a workload. Undefined when no placement is known at its created size.
 * @param size With `maximum`, each set that scales grows in turn, as far as its maximum, the nodes and the
 * namespace's quota let it. A set that nothing bounds stays as it is.
 */
export function witnessOf(workload: Workload, scope: Scope, size: 'created' | 'maximum'): Witness | undefined {
  const podsIn = ({ layout }: Schedule): number => layout.demands.reduce((sum, { count }) => sum + count, 0);
  const [created] = [...trialOf(workload, scope).schedules].sort((a, b) => podsIn(b) - podsIn(a));
  if (created?.batches === undefined) return undefined;
  const indexes = size === 'maximum' ? [...created.layout.demands.keys()] : [];
  const final = indexes.reduce((so, index) => grown(so, index, scope), created);

  const { demands } = final.layout;
  return {
    uses: usesOf(final),
    counts: podsBySet(demands.map((demand) => [demand, demand.count])),
    certain: final.doubts.length === 0 && demands.every(({ doubts }) => doubts.length === 0),
  };
}

function grown(current: Schedule, index: number, scope: Scope): Schedule {
  const { demands, cluster } = current.layout;
  const demand = demands[index];
  if (demand?.podSet.maxCount === undefined) return current;
  const { workload, podSet, assignment, count } = demand;
  const { ceiling } = placementOf(workload, scope).podSets.find((placed) => placed.podSet === podSet) ?? {};
  const bounds = [demand.podSet.maxCount * workload.copies, ceiling?.pods, assignment?.ceiling?.pods];
  const most = Math.min(...bounds.map((bound) => bound ?? Infinity));
  if (most === Infinity) return current;

  const step = podSet.podsPerReplica ?? 1;
  const withAdded = (replicas: number): Demand[] =>
    demands.map((each) => (each === demand ? { ...demand, count: count + replicas * step } : each));
  const fits = (replicas: number): boolean =>
    quotaUses(withAdded(replicas), workload.manifest.namespace, scope).every(({ used, hard }) => used <= hard) &&
    schedule(withAdded(replicas), cluster, scope).batches !== undefined;
  return schedule(withAdded(largestPassing(0, Math.floor((most - count) / step), fits)), cluster, scope);
}

function podsBySet(counts: readonly (readonly [Demand, number])[]): Map<PodSet, number> {
  const bySet = groupBy(counts, ([{ podSet }]) => podSet);
  return new Map([...bySet].map(([podSet, own]) => [podSet, own.reduce((sum, [, count]) => sum + count, 0)]));
}

/** Hands each batch's nodes out among the groups of its class. */
function usesOf({ layout, batches = [] }: Schedule): NodeUse[] {
  const taken = new Map<NodeGroup, number>();
  const occupied = batches.filter(({ held }) => held.size > 0);
  return [...groupBy(occupied, contentOf).values()].flatMap((alike) => {
    const held = heldBy(alike[0], layout.demands);
    const pods = podsBySet(held);
    const requests = sumResources(held.map(([demand, count]) => scaleResources(demand.requests, count)));
    let left = alike.reduce((sum, { count }) => sum + count, 0);
    return (layout.classes[alike[0].bin]?.groups ?? []).flatMap((group) => {
      const nodes = Math.min(left, group.count - (taken.get(group) ?? 0));
      taken.set(group, (taken.get(group) ?? 0) + nodes);
      left -= nodes;
      return nodes > 0 ? [{ group, nodes, pods, requests }] : [];
    });
  });
}

function heldBy({ held }: Batch, demands: readonly Demand[]): [Demand, number][] {
  return demands.flatMap((demand, index): [Demand, number][] =>
    held.has(index) ? [[demand, held.get(index) ?? 0]] : [],
  );
}
