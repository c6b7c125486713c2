// States pods and nodes as a packing problem.
import { HOSTNAME_LABEL } from '../../model/labels';
import { cached, collect, memoize } from '../../model/memoize';
import type { Daemon } from '../daemon-sets';
import { clashingPort, hostPortsOf } from '../host-ports';
import { allOf, type Match } from '../node-affinity';
import { type Bin, emptyBatches, perNode, type Problem, times } from '../packing/problem';
import { type Cluster, freeOn, hasLabel, mostFreeOn, type NodeClass } from './cluster';
import type { Demand } from './demands';
import type { Relation } from './relations';

/** Pods that run at one time, and the nodes as those pods see them. Items and bins follow these orders. */
export interface Layout {
  readonly cluster: Cluster;
  readonly demands: readonly Demand[];
  readonly relations: readonly Relation[];
  readonly classes: readonly NodeClass[];
  /** The first dimensions of its problems. */
  readonly resources: readonly string[];
}

export function layoutOf(cluster: Cluster, demands: readonly Demand[], relations: readonly Relation[] = []): Layout {
  const keys = [...new Set(relations.map(({ key }) => key))].filter((key) => key !== HOSTNAME_LABEL);
  const resources = [...new Set(collect(demands, ({ needs }) => needs.keys()))].sort();
  return { cluster, demands, relations, classes: cluster.classesFor(demands, keys), resources };
}

export function isSelected({ cluster }: Layout, demand: Demand, { index }: NodeClass): Match {
  return cluster.reachOf(demand).selected.matches[index] ?? 'no';
}

export function isTolerated({ cluster }: Layout, demand: Demand, { index }: NodeClass): Match {
  return cluster.reachOf(demand).tolerated.matches[index] ?? 'no';
}

/** The resources that one pod needs more of than a node has free. */
export function lackedResources({ needs }: Demand, nodes: NodeClass): string[] {
  const lacked: string[] = [];
  for (const [name, amount] of needs) if (amount > (mostFreeOn(nodes, name) ?? amount)) lacked.push(name);
  return lacked;
}

export function unknownResource({ needs }: Demand, nodes: NodeClass): string | undefined {
  for (const name of needs.keys()) if (freeOn(nodes, name) === undefined) return name;
  return undefined;
}

/** The DaemonSet that holds one of the pod's host ports on these nodes. */
export function portHolder({ ports }: Demand, { daemons }: NodeClass): Daemon | undefined {
  return ports.length === 0 ? undefined : daemons.find(({ pod }) => clashingPort(ports, hostPortsOf(pod)));
}

/** The pod's affinities and spread constraints: a node must carry the key of each. */
export function keyedRelations({ relations }: Layout, demand: Demand): Relation[] {
  return relations.filter(({ owner, kind }) => owner === demand && kind !== 'anti-affinity');
}

/** Whether one pod, alone, passes every filter on an empty node. */
export function canRun(
  layout: Layout,
  demand: Demand,
  nodes: NodeClass,
  reach = layout.cluster.reachOf(demand),
): Match {
  const isPicked = reach.selected.matches[nodes.index] ?? 'no';
  const isOpen = reach.tolerated.matches[nodes.index] ?? 'no';
  if (isPicked === 'no' || isOpen === 'no') return 'no';
  const hasRoom = hasRoomFor(demand, nodes);
  if (hasRoom === 'no' || portHolder(demand, nodes)) return 'no';
  const keys = keyedRelations(layout, demand).map(({ key }) => hasLabel(nodes.groups[0], key));
  return allOf([isPicked, isOpen, hasRoom, ...keys]);
}

function hasRoomFor({ needs }: Demand, nodes: NodeClass): Match {
  let match: Match = 'yes';
  for (const [name, amount] of needs) {
    const free = freeOn(nodes, name);
    if (amount > (free ?? mostFreeOn(nodes, name) ?? amount)) return 'no';
    if (free === undefined) match = 'maybe';
  }
  return match;
}

/** Whether two pods cannot share a node. */
export type Exclusion = (a: Demand, b: Demand) => boolean;

export const NO_EXCLUSION: Exclusion = () => false;

export const sharesHostPort: Exclusion = (a, b) => clashingPort(a.ports, b.ports) !== undefined;

/** An anti-affinity that only says "not on one node", on nodes that all have a hostname. Packing decides these. */
export function isPerNode({ kind, key, owner }: Relation, layout: Layout): boolean {
  const binds = (nodes: NodeClass): boolean =>
    hasLabel(nodes.groups[0], key) === 'yes' || canRun(layout, owner, nodes) === 'no';
  return kind === 'anti-affinity' && key === HOSTNAME_LABEL && layout.classes.every(binds);
}

/** Host ports, and anti-affinity between nodes. */
export function exclusionOf(layout: Layout): Exclusion {
  const terms = layout.relations.filter((relation) => isPerNode(relation, layout));
  if (terms.length === 0 && layout.demands.every(({ ports }) => ports.length === 0)) return NO_EXCLUSION;
  const repels: Exclusion = (a, b) => terms.some(({ owner, matched }) => owner === a && matched.includes(b));
  return (a, b) => sharesHostPort(a, b) || repels(a, b) || repels(b, a);
}

/** The problem in which all that is unknown goes the pods' way. If it has no solution, nor has the real one. */
export function problemOf(layout: Layout, excludes = exclusionOf(layout)): Problem {
  const { demands, classes, resources } = layout;
  const cliques = cliquesOf(demands, excludes);
  const rivalsOf = (demand: Demand): number[] =>
    excludes === NO_EXCLUSION
      ? []
      : demands.flatMap((other, at) => (other !== demand && excludes(demand, other) ? at : []));
  const allowedFor = (demand: Demand): boolean[] => {
    const reach = layout.cluster.reachOf(demand);
    return classes.map((nodes) => canRun(layout, demand, nodes, reach) !== 'no');
  };
  return {
    items: demands.map((demand) => ({
      count: demand.count,
      size: [
        ...resources.map((name) => demand.needs.get(name) ?? 0n),
        ...cliques.map((clique) => (clique.includes(demand) ? 1n : 0n)),
      ],
      allowed: allowedFor(demand),
      avoids: rivalsOf(demand),
    })),
    bins: cached(binLists(classes), `${cliques.length} ${resources.join()}`, () =>
      classes.map((nodes) => binOf(nodes, resources, cliques.length)),
    ),
  };
}

/** Workloads that see the same classes and ask for the same resources share their bins. */
const binLists = memoize<readonly NodeClass[], [], Map<string, readonly Bin[]>>(() => new Map());

/** The same problem on only the nodes that surely take each pod. A solution of it is a real one. */
export function certainPart(problem: Problem, layout: Layout): Problem {
  const items = problem.items.map((item, index) => {
    const demand = layout.demands[index];
    const isSure = (nodes: NodeClass): boolean => demand !== undefined && canRun(layout, demand, nodes) === 'yes';
    return { ...item, allowed: layout.classes.map((nodes, bin) => item.allowed[bin] === true && isSure(nodes)) };
  });
  return { ...problem, items };
}

/** Sets of demands of which a node holds one pod in all. Each becomes a dimension, so that totals can count it. */
function cliquesOf(demands: readonly Demand[], excludes: Exclusion): Demand[][] {
  const loners = demands.filter((demand) => excludes(demand, demand));
  const cliques: Demand[][] = [];
  for (const seed of loners) {
    if (cliques.some((clique) => clique.includes(seed))) continue;
    const clique = [seed];
    for (const next of loners) if (next !== seed && clique.every((member) => excludes(member, next))) clique.push(next);
    cliques.push(clique);
  }
  return cliques;
}

function binOf(nodes: NodeClass, resources: readonly string[], cliques: number): Bin {
  const { count } = nodes;
  const pooled = nodes.groups[0].limits !== undefined;
  const places = pooled ? (count === Infinity ? undefined : BigInt(count)) : 1n;
  const capacity = [...resources.map((name) => mostFreeOn(nodes, name)), ...Array<typeof places>(cliques).fill(places)];
  return { count: pooled ? Math.min(count, 1) : count, capacity, pooled };
}

/** The pods of one demand that each class could hold if they were alone. */
export function roomByClass({ demands, classes }: Layout, problem: Problem, demand: Demand): Map<NodeClass, number> {
  const item = problem.items[demands.indexOf(demand)];
  const rooms = new Map<NodeClass, number>();
  for (const batch of emptyBatches(problem)) {
    const nodes = classes[batch.bin];
    if (nodes && item) rooms.set(nodes, times(batch.count, perNode(item, batch)));
  }
  return rooms;
}
