import { onNodesInView } from '../../inventory/partial';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import { UNIT } from '../../model/quantity';
import type { DomainFit } from '../../model/report';
import { type Resources, scaleResources } from '../../model/resources';
import type { TopologyClaim, TopologyGrant, TopologyOutcome } from '../../model/topology';
import { holdsUnresolved } from '../../model/unresolved';
import type { QueuedPodSet } from '../../model/workload';
import type { Scope } from '../../scope';
import { comparisonFinding, malformedComparisons } from '../comparisons';
import { Assigner, type Share } from './assign';
import { type FlavorNodes, flavorNodes } from './flavor-nodes';
import { levelOrderFault, noRoomFinding } from './refusal';
import { topologyAnnotationsOf, type TopologyRequest, topologyRequestOf } from './request';
import type { Search } from './room';
import { type Branch, byName, isLeaf, occupy, UNLIMITED_NODES, type Use } from './tree';

/** Beyond this many pods in one set, only the room for them is checked, and they are not assigned one by one. */
const MOST_PODS_ASSIGNED = 20_000;

/** A tree as the pods placed so far have left it. */
interface Occupancy {
  readonly tree: Branch;
  readonly podSets: readonly string[];
  readonly flavors: readonly FlavorNodes[];
}

type Occupancies = Map<Branch, Occupancy>;
type Unplaced = Exclude<TopologyOutcome, { status: 'placed' }>;

/** Places the pod sets of one workload as Kueue would on an empty cluster. Each success uses up room for the next. */
export class TopologyPlanner {
  private occupancies: Occupancies = new Map();

  constructor(private readonly scope: Scope) {}

  /** All or nothing: unless every claim is placed, no room is taken. */
  place(claims: readonly TopologyClaim[]): TopologyOutcome {
    const occupancies = new Map(this.occupancies);
    const grants = new Map<QueuedPodSet, TopologyGrant>();
    for (const [workers, leader] of inKueueOrder(claims)) {
      const outcome = this.placeTogether(workers, leader, occupancies);
      if (outcome.status !== 'placed') return outcome;
      for (const [podSet, grant] of outcome.grants) grants.set(podSet, grant);
    }
    this.occupancies = occupancies;
    return { status: 'placed', grants };
  }

  private placeTogether(
    workers: TopologyClaim,
    leader: TopologyClaim | undefined,
    occupancies: Occupancies,
  ): TopologyOutcome {
    const nodes = flavorNodes(workers.flavor, this.scope);
    if (typeof nodes === 'string') return unknown(nodes);
    const request = topologyRequestOf(workers.podSet);
    const obstacle = obstacleTo(workers, request, nodes, occupancies);
    if (obstacle) return obstacle;

    const before = occupancies.get(nodes.tree) ?? { tree: nodes.tree, podSets: [], flavors: [] };
    const search = searchFor(workers, leader, request, nodes, this.scope);
    const assigner = new Assigner(before.tree, search);
    const most = (assigner.roomiest()?.room.slices.withLeader ?? 0) * search.sliceSize;
    // Partial admission can leave less than one slice, which needs no room, but does need some node.
    const hasRoom = nodes.groups.length > 0 && most >= workers.count - (workers.count % search.sliceSize);
    if (hasRoom && workers.count > MOST_PODS_ASSIGNED)
      return unknown(`\`${workers.podSet.name}\` has too many pods to assign`);

    const shares = hasRoom ? assigner.assign() : undefined;
    if (shares === undefined) {
      if (!nodes.provesRefusal(before.podSets.length > 0)) {
        return unknown(`the pools of flavor \`${nodes.name}\` do not say which domains they share`);
      }
      const finding = noRoomFinding({ workers, leader, request, nodes, most, earlier: before.podSets });
      return refused(workers, 'no-room-in-topology', onNodesInView(finding, this.scope));
    }

    occupancies.set(nodes.tree, {
      tree: occupy(
        before.tree,
        shares.flatMap((share) => usesOf(share, search)),
      ),
      podSets: [...new Set([...before.podSets, workers.podSet.name, ...(leader ? [leader.podSet.name] : [])])],
      flavors: [...new Set([...before.flavors, nodes])],
    });
    const cause = request?.mode === 'required' ? `the room in one \`${request.level}\`` : 'the room in the topology';
    const ceiling = most < UNLIMITED_NODES ? { pods: most, cause: `${cause} of flavor \`${nodes.name}\`` } : undefined;
    const grants = new Map<QueuedPodSet, TopologyGrant>();
    grants.set(workers.podSet, { domains: domainsOf(shares, nodes, ({ pods }) => pods), ceiling });
    if (leader) grants.set(leader.podSet, { domains: domainsOf(shares, nodes, (share) => Number(share.leader)) });
    return { status: 'placed', grants };
  }
}

function unknown(reason: string): Unplaced {
  return { status: 'unknown', reason: `topology is not checked: ${reason}` };
}

function refused({ podSet }: TopologyClaim, rule: string, finding: Finding): Unplaced {
  return { status: 'refused', podSet, rule, finding };
}

/** Flavors go by name, and pod sets as listed. In a group the larger set is the workers, or the first of two equals. */
function inKueueOrder(claims: readonly TopologyClaim[]): [workers: TopologyClaim, leader?: TopologyClaim][] {
  const sorted = claims.filter(({ count }) => count > 0).sort((a, b) => byName({ name: a.flavor }, { name: b.flavor }));
  const groups = groupBy(sorted, (claim) => {
    const group = topologyRequestOf(claim.podSet)?.group;
    return group === undefined ? claim : `${claim.flavor} ${group}`;
  });
  return [...groups.values()].map(([first, second]) =>
    second && second.count > first.count ? [second, first] : [first, second],
  );
}

/** What stops the search before it starts. */
function obstacleTo(
  workers: TopologyClaim,
  request: TopologyRequest | undefined,
  nodes: FlavorNodes,
  occupancies: Occupancies,
): Unplaced | undefined {
  const annotations = Object.values(topologyAnnotationsOf(workers.podSet) ?? {}).map(({ value }) => value);
  if (holdsUnresolved([annotations, nodes.levels, workers.pod.tolerations]))
    return unknown('it depends on a value that is not known yet');

  const others = [...occupancies].flatMap(([tree, { flavors }]) => (tree === nodes.tree ? [] : flavors));
  const overlapping = others.find((other) => other.groups.some((group) => nodes.groups.includes(group)));
  if (overlapping)
    return unknown(`flavors \`${overlapping.name}\` and \`${nodes.name}\` arrange the same nodes differently`);

  const [malformed] = malformedComparisons(workers.pod);
  if (malformed) return refused(workers, 'unmatched-flavor', comparisonFinding(malformed, workers.podSet));
  const misordered = request && levelOrderFault(workers.podSet.name, request, nodes.levels);
  return misordered && refused(workers, 'misordered-slice-levels', misordered);
}

function searchFor(
  workers: TopologyClaim,
  leader: TopologyClaim | undefined,
  request: TopologyRequest | undefined,
  nodes: FlavorNodes,
  { target }: Scope,
): Search {
  const { levels } = nodes;
  const lastLevel = levels.length - 1;
  const [slices, ...innerLayers] = (request?.layers ?? []).map(({ level, size }) => ({
    depth: levels.indexOf(level),
    size,
  }));
  const sliceLevel = slices?.depth ?? lastLevel;
  const mode = request?.mode === 'required' || request?.mode === 'preferred' ? request.mode : 'unconstrained';
  return {
    count: workers.count,
    worker: withPodSlot(workers.requests),
    leader: leader && withPodSlot(leader.requests),
    usable: nodes.usableBy(workers.pod),
    mode,
    bestFit: mode !== 'unconstrained' || !target.gateIsOn('TASProfileMixed'),
    startLevel: request?.level === undefined ? (slices ? 0 : lastLevel) : levels.indexOf(request.level),
    lastLevel,
    sliceLevel,
    sliceSize: slices?.size ?? 1,
    units: levels.map((_, level) => (level > sliceLevel && innerLayers.find(({ depth }) => depth >= level)?.size) || 1),
  };
}

function withPodSlot(requests: Resources): Resources {
  return new Map(requests).set('pods', UNIT);
}

function usesOf({ spot: { indexes }, pods, leader }: Share, search: Search): Use[] {
  const workers = { indexes, resources: scaleResources(search.worker, pods) };
  return leader && search.leader ? [workers, { indexes, resources: search.leader }] : [workers];
}

function domainsOf(shares: readonly Share[], { levels }: FlavorNodes, countOf: (share: Share) => number): DomainFit[] {
  return shares.flatMap((share) => {
    const { domain, values } = share.spot;
    const count = countOf(share);
    return count > 0 && isLeaf(domain)
      ? [{ pool: domain.groups[0].name, levels: [...levels], values: [...values], count }]
      : [];
  });
}
