import { selectorMatches } from '../../model/labels';
import type { Scope } from '../../scope';
import { pack } from '../packing';
import type { Batch, Problem } from '../packing/problem';
import type { Packing } from '../packing/search';
import type { Cluster, NodeClass } from './cluster';
import { type Demand, isScheduledByDefault } from './demands';
import {
  canRun,
  certainPart,
  isPerNode,
  isSelected,
  isTolerated,
  type Layout,
  layoutOf,
  problemOf,
  unknownResource,
} from './layout';
import { type Obstacle, obstaclesToAll, obstacleToOne } from './obstacles';
import { countsForSpread, hasKnownDomain, relationBound } from './relation-bounds';
import { searchInTurn } from './relation-search';
import { hasOutsideMatch, looksOutside, type Relation, relationsOf } from './relations';

/** What the scheduler can do with pods that run at one time. */
export interface Schedule {
  readonly layout: Layout;
  readonly problem: Problem;
  /** One whose demand has no pods yet only stands in the way of growth. */
  readonly obstacles: readonly Obstacle[];
  readonly doubts: readonly string[];
  /** Affinities to pods that are nowhere in view. */
  readonly unmet: readonly Relation[];
  /** A place for every pod. It is a proof only when there are no doubts. */
  readonly batches?: readonly Batch[];
}

type Outcome = Partial<Pick<Schedule, 'obstacles' | 'doubts' | 'batches'>>;

const GAVE_UP = 'the search for a place for every pod gave up';

export function schedule(all: readonly Demand[], cluster: Cluster, scope: Scope): Schedule {
  const demands = all.filter(isScheduledByDefault);
  const relations = relationsOf(demands, scope);
  const layout = layoutOf(
    cluster,
    demands,
    relations.filter(({ doubt }) => !doubt),
  );
  const problem = problemOf(layout);
  const homeless = demands.flatMap((demand) => obstacleToOne(layout, demand) ?? []);
  const outcome = homeless.some(({ demand }) => demand.count > 0) ? {} : placeAll(layout, problem, scope);

  const live = relations.filter(({ owner }) => owner.count > 0);
  const outward = live.filter((relation) => !relation.doubt && looksOutside(relation));
  return {
    layout,
    problem,
    obstacles: [...homeless, ...(outcome.obstacles ?? [])],
    doubts: [
      ...live.flatMap(({ doubt }) => doubt ?? []),
      ...[...outward, ...live.filter((relation) => meetsDaemon(relation, layout))].map(dependsOnOthers),
      ...(outcome.doubts ?? []),
    ],
    unmet: outward.filter((relation) => !hasOutsideMatch(relation, scope)),
    batches: outcome.batches,
  };
}

function dependsOnOthers({ kind, owner }: Relation): string {
  return `the ${kind} of \`${owner.podSet.name}\` depends on pods outside the workload`;
}

function meetsDaemon({ owner, selector, field }: Relation, { classes }: Layout): boolean {
  const { namespaces, namespaceSelector } = field.value;
  return classes.some(({ daemons }) =>
    daemons.some(
      ({ manifest }) =>
        (namespaceSelector ?? (namespaces ?? [owner.workload.manifest.namespace]).includes(manifest.namespace)) &&
        selectorMatches(selector, manifest.body.spec.template.metadata?.labels),
    ),
  );
}

function placeAll(layout: Layout, problem: Problem, scope: Scope): Outcome {
  const packing = pack(problem);
  if (packing.status === 'impossible') return { obstacles: obstaclesToAll(layout, problem) };
  const ordered = layout.relations.filter(
    (relation) => relation.owner.count > 0 && !looksOutside(relation) && !isPerNode(relation, layout),
  );
  if (ordered.length > 0) return placeInTurn(layout, problem, ordered, scope);
  return confirmed(packing, layout, () => pack(certainPart(problem, layout)));
}

function placeInTurn(layout: Layout, problem: Problem, ordered: readonly Relation[], scope: Scope): Outcome {
  const blocked = (relation: Relation): Outcome =>
    relation.kind !== 'anti-affinity' && hasOutsideMatch(relation, scope)
      ? { doubts: [dependsOnOthers(relation)] }
      : { obstacles: [{ kind: 'relation', layout, demand: relation.owner, relation, problem }] };
  const exceeded = ordered.find((relation) => relationBound(relation, layout, problem) < relation.owner.count);
  if (exceeded) return blocked(exceeded);

  const unknown = ordered.flatMap((relation) => unknownDomains(relation, layout) ?? []);
  if (unknown.length > 0) return { doubts: unknown };
  const packing = searchInTurn(layout, problem, ordered);
  if (packing.status !== 'impossible') {
    return confirmed(packing, layout, () => searchInTurn(layout, certainPart(problem, layout), ordered));
  }

  const isImpossible = (relations: readonly Relation[]): boolean =>
    searchInTurn(layout, problem, relations).status === 'impossible';
  // A pool may have fewer nodes than its most, and so fewer domains to hold the skew down.
  const firm = ordered.filter((relation) => !spreadsOverPool(relation, layout));
  const culprit = firm.find((relation) => isImpossible([relation])) ?? firm.at(-1);
  if (culprit && (firm.length === ordered.length || isImpossible(firm))) return blocked(culprit);
  return { doubts: ['whether the pods can be spread depends on how many nodes each pool has at the time'] };
}

function spreadsOverPool(relation: Relation, layout: Layout): boolean {
  const isCountedPool = (nodes: NodeClass): boolean =>
    nodes.groups[0].hosts === undefined && countsForSpread(relation, nodes, layout) !== 'no';
  return relation.kind === 'spread' && layout.classes.some(isCountedPool);
}

function unknownDomains(relation: Relation, layout: Layout): string | undefined {
  const { kind, key, owner, matched } = relation;
  const open = layout.classes.find((nodes) => {
    const counted = kind === 'spread' ? countsForSpread(relation, nodes, layout) : 'no';
    const matters = counted !== 'no' || [owner, ...matched].some((demand) => canRun(layout, demand, nodes) !== 'no');
    return nodes.count > 0 && (counted === 'maybe' || (matters && !hasKnownDomain(nodes, key)));
  });
  const subject = `the ${kind} of \`${owner.podSet.name}\``;
  return open && `${subject} depends on the \`${key}\` domains of ${open.groups[0].description}, which are not known`;
}

/** A placement that leans on something unknown counts only if another, which does not, can be found. */
function confirmed(hopeful: Packing, layout: Layout, retry: () => Packing): Outcome {
  if (hopeful.status !== 'packed') return { doubts: [GAVE_UP] };
  const doubts: string[] = [];
  for (const { bin, held } of hopeful.batches) {
    for (const index of held.keys()) {
      const [demand, nodes] = [layout.demands[index], layout.classes[bin]];
      if (demand && nodes && canRun(layout, demand, nodes) !== 'yes') doubts.push(doubtAbout(layout, demand, nodes));
    }
  }
  const certain = doubts.length === 0 ? hopeful : retry();
  return certain.status === 'packed' ? { batches: certain.batches } : { batches: hopeful.batches, doubts };
}

function doubtAbout(layout: Layout, demand: Demand, nodes: NodeClass): string {
  const [name, { description, limits }] = [`\`${demand.podSet.name}\``, nodes.groups[0]];
  if (isTolerated(layout, demand, nodes) === 'maybe') {
    return `${name} does not tolerate the taints of ${description}, unless something out of view adds a toleration`;
  }
  const resource = isSelected(layout, demand, nodes) === 'yes' ? unknownResource(demand, nodes) : undefined;
  if (resource === undefined) return `${name} needs a label or node name that ${description} may or may not have`;
  return limits
    ? `the sizes of the nodes of ${description} are not known`
    : `${name} needs \`${resource}\`, and how much of it ${description} has is not known`;
}
