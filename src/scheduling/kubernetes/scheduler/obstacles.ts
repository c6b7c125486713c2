// Finds out why pods do not fit, by adding the scheduler's filters one at a time until one is too many.
import { pack } from '../packing';
import { shortfallOf } from '../packing/bounds';
import { emptyBatches, type Problem, roomFor } from '../packing/problem';
import { hasLabel, type NodeClass } from './cluster';
import type { Demand } from './demands';
import {
  canRun,
  isPerNode,
  isSelected,
  isTolerated,
  keyedRelations,
  lackedResources,
  type Layout,
  NO_EXCLUSION,
  portHolder,
  problemOf,
  sharesHostPort,
} from './layout';
import type { Relation } from './relations';

/** A proven reason why pods can never run. */
export type Obstacle = { readonly layout: Layout; readonly demand: Demand } & (
  | {
      /** No node takes even one pod. `classes` are the nodes that this filter, and no earlier one, turns down. */
      readonly kind: 'selector' | 'taint' | 'size' | 'held-port';
      readonly classes: readonly NodeClass[];
    }
  | {
      /** The pods do not all fit. `problem` has only the filters that it takes to show it. */
      readonly kind: 'capacity' | 'packing' | 'ports';
      readonly problem: Problem;
    }
  | { readonly kind: 'topology-key'; readonly relation: Relation; readonly classes: readonly NodeClass[] }
  | { readonly kind: 'relation'; readonly relation: Relation; readonly problem: Problem }
);

/** Why no node takes a pod of this demand, if none does. */
export function obstacleToOne(layout: Layout, demand: Demand): Obstacle | undefined {
  if (layout.classes.some((nodes) => canRun(layout, demand, nodes) !== 'no')) return undefined;
  const at = { layout, demand };
  const selected = layout.classes.filter((nodes) => isSelected(layout, demand, nodes) !== 'no');
  if (selected.length === 0) return { ...at, kind: 'selector', classes: layout.classes };

  const isOpen = (nodes: NodeClass): boolean => isTolerated(layout, demand, nodes) !== 'no';
  const large = selected.filter((nodes) => lackedResources(demand, nodes).length === 0);
  if (large.length === 0) return { ...at, kind: 'size', classes: selected };
  const open = large.filter(isOpen);
  if (open.length === 0) return { ...at, kind: 'taint', classes: large };
  const classes = open.filter((nodes) => !portHolder(demand, nodes));
  const lacking = (key: string): number => classes.filter(({ groups }) => hasLabel(groups[0], key) === 'no').length;
  const [relation] = keyedRelations(layout, demand).sort((a, b) => lacking(b.key) - lacking(a.key));
  if (classes.length === 0 || relation === undefined) return { ...at, kind: 'held-port', classes: open };
  return { ...at, kind: 'topology-key', relation, classes };
}

/** Why pods that each have a node do not fit together. `problem` must be known to have no solution. */
export function obstaclesToAll(layout: Layout, problem: Problem): Obstacle[] {
  const plain = problemOf(layout, NO_EXCLUSION);
  const crowded = layout.demands.filter((demand) => pressureOn(layout, plain, demand) > 1);
  if (crowded.length > 0) return crowded.map((demand) => ({ kind: 'capacity', layout, demand, problem: plain }));

  const blame = (suspects: readonly Demand[], within: Problem): Demand[] =>
    suspects
      .filter(({ count }) => count > 0)
      .sort((a, b) => pressureOn(layout, within, a) - pressureOn(layout, within, b) || a.count - b.count)
      .slice(-1);
  const fault = (kind: 'capacity' | 'packing' | 'ports', suspects: readonly Demand[], within: Problem): Obstacle[] =>
    blame(suspects, within).map((demand) => ({ kind, layout, demand, problem: within }));

  const short = shortfallOf(plain)?.items.map((item) => plain.items.indexOf(item));
  if (short)
    return fault(
      'capacity',
      layout.demands.filter((_, index) => short.includes(index)),
      plain,
    );
  if (pack(plain).status === 'impossible') return fault('packing', layout.demands, plain);

  const apart = layout.relations.filter(
    (relation) =>
      isPerNode(relation, layout) && relation.owner.count > 0 && relation.matched.some(({ count }) => count > 0),
  );
  const withPorts = problemOf(layout, sharesHostPort);
  const [owner] = blame(
    apart.map((relation) => relation.owner),
    problem,
  );
  const relation = apart.find((each) => each.owner === owner);
  if (relation && pack(withPorts).status !== 'impossible') {
    return [{ kind: 'relation', layout, demand: relation.owner, relation, problem }];
  }
  const listeners = layout.demands.filter(({ ports, count }) => ports.length > 0 && count > 0);
  return listeners.length > 0 ? fault('ports', listeners, withPorts) : fault('packing', layout.demands, problem);
}

/** The share of the room for its pods that a demand asks for. */
function pressureOn({ demands }: Layout, problem: Problem, demand: Demand): number {
  const item = problem.items[demands.indexOf(demand)];
  return item === undefined || item.count === 0 ? 0 : item.count / roomFor(item, emptyBatches(problem));
}
