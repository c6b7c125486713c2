import type { Ceiling } from '../../model/admission';
import type { NodeGroup } from '../../model/node-group';
import { counted } from '../../model/wording';
import { mostThatFit } from '../packing';
import { emptyBatches, perNode, type Problem } from '../packing/problem';
import { mostFreeOn, type NodeClass } from './cluster';
import type { Demand } from './demands';
import type { Layout } from './layout';
import { relationBound } from './relation-bounds';
import { looksOutside } from './relations';

/** A bound is tightened by search when it is this low, or near what the set asks for. */
const LOW_FOR_ONE_POD = 64;
const LOW_FOR_A_SET = 1000;

export function lowestCeiling(ceilings: readonly (Ceiling | undefined)[]): Ceiling | undefined {
  return ceilings.reduce((low, next) => (next && next.pods < (low?.pods ?? Infinity) ? next : low), undefined);
}

/** The classes that have room for at least one pod of the demand. */
export function classesWithRoom(layout: Layout, problem: Problem, demand: Demand): NodeClass[] {
  const item = problem.items[layout.demands.indexOf(demand)];
  const batches = emptyBatches(problem);
  return layout.classes.filter((_, bin) => {
    const batch = batches[bin];
    return item && batch && batch.count > 0 && perNode(item, batch) > 0;
  });
}

/** ``pool `a100` ``, or ``pool `a100` and 3 other groups of nodes``. */
export function describeNodes(classes: readonly { readonly groups: readonly NodeGroup[] }[]): string {
  const total = classes.reduce((sum, { groups }) => sum + groups.length, 0);
  const first = classes[0]?.groups[0];
  const second = classes[0]?.groups[1] ?? classes[1]?.groups[0];
  if (first === undefined) return 'the nodes';
  if (second === undefined) return first.description;
  return `${first.description} and ${total === 2 ? second.description : counted(total - 1, 'other group') + ' of nodes'}`;
}

/** The resource that runs out first when the pods fill one of these nodes, and how many it lets in. */
export function scarcestResource({ needs }: Demand, nodes: NodeClass): { name: string; pods: number } {
  let scarcest = { name: 'pods', pods: Infinity };
  for (const [name, amount] of needs) {
    const free = mostFreeOn(nodes, name);
    const pods = free === undefined ? Infinity : Number(free / amount);
    // Of two that run out together, a device says more than the CPUs beside it.
    if (pods < scarcest.pods || (pods === scarcest.pods && name.includes('/'))) scarcest = { name, pods };
  }
  return scarcest;
}

/** How far a demand can grow on the nodes, beside the other pods. Never below the true figure. */
export function nodeCeiling(layout: Layout, problem: Problem, demand: Demand): Ceiling | undefined {
  const { count, podSet } = demand;
  const { maxCount } = podSet;
  const wanted = Math.max(count, maxCount === Infinity ? 0 : (maxCount ?? 0));
  const low = count > 1 || maxCount !== undefined ? LOW_FOR_A_SET : LOW_FOR_ONE_POD;
  const matters = (bound: number): boolean => bound <= Math.max(low, 2 * wanted);
  const pods = mostThatFit(problem, layout.demands.indexOf(demand), matters);
  const byRelations = layout.relations
    .filter((relation) => relation.owner === demand && !looksOutside(relation))
    .map((relation) => ({
      pods: relationBound(relation, layout, problem),
      cause: `its ${relation.kind} on \`${relation.key}\``,
    }));
  return lowestCeiling([...byRelations, { pods, cause: causeOf(layout, problem, demand) }]);
}

function causeOf(layout: Layout, problem: Problem, demand: Demand): string {
  const classes = classesWithRoom(layout, problem, demand);
  const [first] = classes;
  if (first === undefined) return 'the lack of a node that can take one of its pods';
  const { name, pods } = scarcestResource(demand, first);
  const where = describeNodes(classes);
  if (pods > 1 && demand.ports[0]) return `host port ${demand.ports[0].port} on ${where}`;
  if (first.groups[0].limits) return `the \`${pods === Infinity ? 'nodes' : name}\` limit of ${where}`;
  return name === 'pods' ? `the pod slots of ${where}` : `the \`${name}\` of ${where}`;
}
