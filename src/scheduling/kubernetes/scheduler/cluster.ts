import { inventoryOf } from '../../inventory';
import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { cached, collect, groupBy, memoize } from '../../model/memoize';
import { allocatableOf, type NodeGroup } from '../../model/node-group';
import type { Resources } from '../../model/resources';
import { holdsUnresolved } from '../../model/unresolved';
import type { Scope } from '../../scope';
import { type Daemon, daemonSetLoad, daemonsOn } from '../daemon-sets';
import { allOf, type Match, matchName, requiredTerms, selectsNodes } from '../node-affinity';
import { blockingTaints } from '../taints';
import type { Demand } from './demands';

/** Node groups that the pods at hand cannot tell apart. */
export interface NodeClass {
  /** The place of the first group in the cluster's list. It answers for all. */
  readonly index: number;
  readonly groups: readonly [NodeGroup, ...NodeGroup[]];
  readonly count: number;
  readonly daemons: readonly Daemon[];
  readonly daemonLoad: Resources;
}

/** One filter's answer for each group. Filters that answer alike share one object. */
interface Answers {
  readonly id: number;
  readonly matches: readonly Match[];
}

/** The answers of the two filters that do not depend on other pods. */
export interface Reach {
  readonly selected: Answers;
  readonly tolerated: Answers;
}

/** What one node has free of a resource, or undefined when that is not known. */
export function freeOn({ groups: [group], daemonLoad }: NodeClass, resource: string): bigint | undefined {
  const offered = allocatableOf(group, resource);
  return offered && offered - (daemonLoad.get(resource) ?? 0n);
}

/** The most that any one node could have free: a Karpenter pool's nodes are of any size within its limits. */
export function mostFreeOn(nodes: NodeClass, resource: string): bigint | undefined {
  return freeOn(nodes, resource) ?? nodes.groups[0].limits?.get(resource);
}

/** Whether the nodes carry a label. */
export function hasLabel({ labels, openLabel }: NodeGroup, key: string): Match {
  if (entryOf(labels, key) !== undefined) return 'yes';
  const known = openLabel(key);
  return known === undefined ? 'no' : key === HOSTNAME_LABEL ? 'yes' : 'maybe';
}

/** The taints that keep the pods off a group. A pod that names its node meets only the kubelet's `NoExecute` check. */
export function taintsAgainst({ pod }: Demand, { taints }: NodeGroup): NodeGroup['taints'] {
  return blockingTaints(taints, pod.tolerations).filter(({ effect }) => !pod.nodeName || effect === 'NoExecute');
}

/** The inventory, with each filter run once for all the pods that state it alike. */
export class Cluster {
  private readonly shapes: readonly string[];
  private readonly byQuestion = new Map<string, Answers>();
  private readonly byAnswer = new Map<string, Answers>();
  private readonly partitions = new Map<string, readonly NodeClass[]>();
  private readonly reaches = new Map<Demand['pod'], Reach>();

  constructor(
    readonly groups: readonly NodeGroup[],
    private readonly scope: Scope,
  ) {
    this.shapes = groups.map((group) => shapeOf(group, scope));
  }

  reachOf(demand: Demand): Reach {
    return cached(this.reaches, demand.pod, () => ({
      selected: this.selected(demand),
      tolerated: this.tolerated(demand),
    }));
  }

  /** Merges the groups that have one size, one value for each of `keys`, and one answer to each demand's filters. */
  classesFor(demands: readonly Demand[], keys: readonly string[] = []): readonly NodeClass[] {
    const reaches = demands.map((demand) => this.reachOf(demand));
    const filters = [...new Set(collect(reaches, ({ selected, tolerated }) => [selected, tolerated]))];
    return cached(this.partitions, [...filters.map(({ id }) => id), ...keys].join(), () => {
      const alike = groupBy(this.groups.entries(), ([index, group]) => {
        const domains = keys.map((key) => entryOf(group.labels, key) ?? `?${hasLabel(group, key)}`);
        return [this.shapes[index], ...filters.map(({ matches }) => matches[index]), ...domains].join();
      });
      return [...alike].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, members]) => this.classOf(members));
    });
  }

  private classOf([[index, first], ...rest]: [[number, NodeGroup], ...[number, NodeGroup][]]): NodeClass {
    const groups: NodeClass['groups'] = [first, ...rest.map(([, group]) => group)];
    const count = groups.reduce((sum, group) => sum + group.count, 0);
    return {
      index,
      groups,
      count,
      daemons: daemonsOn(first, this.scope),
      daemonLoad: daemonSetLoad(first, this.scope),
    };
  }

  private selected({ pod }: Demand): Answers {
    const named = pod.nodeName ? [{ key: 'metadata.name', operator: 'In', values: [pod.nodeName] }] : [];
    return this.ask(['selector', pod.nodeSelector, requiredTerms(pod), pod.nodeName], (group) =>
      allOf([selectsNodes(pod, group), matchName(named, group)]),
    );
  }

  private tolerated(demand: Demand): Answers {
    const { pod, mayGainTolerations } = demand;
    return this.ask(['taints', pod.tolerations, Boolean(pod.nodeName), mayGainTolerations], (group) => {
      const blocking = taintsAgainst(demand, group);
      if (blocking.length === 0) return 'yes';
      return mayGainTolerations || blocking.every(holdsUnresolved) ? 'maybe' : 'no';
    });
  }

  private ask(question: unknown, answer: (group: NodeGroup) => Match): Answers {
    return cached(this.byQuestion, JSON.stringify(question), () => {
      const matches = this.groups.map(answer);
      return cached(this.byAnswer, matches.join(), () => ({ id: this.byAnswer.size, matches }));
    });
  }
}

function shapeOf(group: NodeGroup, scope: Scope): string {
  return JSON.stringify([
    [...group.allocatable].map(String).sort(),
    ['cpu', 'ephemeral-storage'].map(group.mayOffer),
    daemonsOn(group, scope).map(({ manifest }) => [manifest.namespace, manifest.name]),
    hasLabel(group, HOSTNAME_LABEL),
    group.hosts === undefined,
    group.limits && group.name,
  ]);
}

/** Undefined when the nodes are not known. */
export const clusterOf = memoize((scope: Scope): Cluster | undefined => {
  const inventory = inventoryOf(scope);
  return inventory.known ? new Cluster(inventory.groups, scope) : undefined;
});
