import { selectsNodes } from '../../kubernetes/node-affinity';
import { blockingTaints, describeTaint } from '../../kubernetes/taints';
import type { Finding, Note } from '../../model/finding';
import { allocatableOf, type NodeGroup } from '../../model/node-group';
import { formatQuantity } from '../../model/quantity';
import type { TopologyClaim } from '../../model/topology';
import { counted, listed } from '../../model/wording';
import type { FlavorNodes } from './flavor-nodes';
import type { TopologyRequest } from './request';
import { levelLackedBy } from './tree';

const MOST_EXCLUSIONS = 5;

export interface Shortfall {
  readonly workers: TopologyClaim;
  readonly leader?: TopologyClaim;
  readonly request?: TopologyRequest;
  readonly nodes: FlavorNodes;
  /** The most workers that would have found a place. */
  readonly most: number;
  /** The pod sets that were placed before, and took some of the room. */
  readonly earlier: readonly string[];
}

/** Slices must lie within the level that holds the whole set, and each layer within the one before. */
export function levelOrderFault(
  name: string,
  request: TopologyRequest,
  levels: readonly string[],
): Finding | undefined {
  let outer = request.level;
  for (const [position, { level }] of request.layers.entries()) {
    const step = levels.indexOf(level) - levels.indexOf(outer ?? '');
    if (outer !== undefined && (position === 0 ? step < 0 : step <= 0)) {
      return {
        at: request.layersAt,
        message: `the slices of \`${name}\` are at \`${level}\`, which does not lie within \`${outer}\``,
        notes: [`from coarse to fine, the levels are ${listed(levels)}`],
        help: 'name the coarser level first: for the whole pod set, then for each layer of slices',
      };
    }
    outer = level;
  }
  return undefined;
}

export function noRoomFinding(shortfall: Shortfall): Finding {
  const { workers, leader, request, nodes, most, earlier } = shortfall;
  const isRequired = request?.mode === 'required';
  const pods = `the ${counted(workers.count, 'pod')} of \`${workers.podSet.name}\``;
  const all = leader ? `${pods} and \`${leader.podSet.name}\`` : pods;
  const layers = request?.layers ?? [];
  return {
    at: most > 0 ? workers.podSet.countField : workers.podSet.template,
    message: isRequired
      ? `no \`${request.level}\` of flavor \`${nodes.name}\` has room for ${all}`
      : `the nodes of flavor \`${nodes.name}\` have no room for ${all}`,
    notes: [
      `${isRequired ? 'the roomiest one holds' : 'they hold'} ${most} of them`,
      ...layers.map(({ level, size }) => `each ${size} of them must share one \`${level}\``),
      ...(earlier.length > 0 ? [`Kueue has placed ${listed(new Set(earlier))} first, and never moves them`] : []),
      ...exclusions(workers, nodes),
    ],
    help: advice(shortfall),
  };
}

function advice({ request, most, earlier }: Shortfall): string {
  const ways = [
    most > 0 ? `ask for at most ${counted(most, 'pod')}` : 'let the pods fit the nodes above',
    ...(request?.mode === 'required' ? ['make the level preferred'] : []),
    ...(request?.layers.length ? ['use smaller slices'] : []),
    ...(earlier.length > 0 ? ['steer the earlier pods elsewhere with a node selector'] : []),
  ];
  return `${ways.join(', ')}, or add nodes`;
}

function exclusions(claim: TopologyClaim, nodes: FlavorNodes): Note[] {
  if (nodes.labelled.length === 0) return [`no node has the labels of flavor \`${nodes.name}\``];
  const notes = nodes.labelled.flatMap((group) => {
    const reason = exclusion(claim, group, nodes);
    return reason === undefined ? [] : [{ text: `${group.description}: ${reason}`, at: group.manifest.root }];
  });
  const more = notes.length - MOST_EXCLUSIONS;
  return more > 0 ? [...notes.slice(0, MOST_EXCLUSIONS), `${counted(more, 'more group')} of nodes left out`] : notes;
}

function exclusion({ pod, requests }: TopologyClaim, group: NodeGroup, nodes: FlavorNodes): string | undefined {
  if (!group.ready) return 'cordoned, or not reported ready';
  const lacked = levelLackedBy(group, nodes.levels);
  if (lacked !== undefined) return `no label for the level \`${lacked}\``;
  if (nodes.endsInHosts) {
    if (selectsNodes(pod, group) === 'no') return 'not selected by the pods';
    const [taint] = blockingTaints(group.taints, nodes.tolerationsOf(pod));
    if (taint) return `the taint \`${describeTaint(taint)}\` is not tolerated`;
  }
  if (allocatableOf(group, 'pods') === 0n) return 'no `pods` in its allocatable';
  for (const [name, amount] of requests) {
    const offered = allocatableOf(group, name) ?? amount;
    if (offered < amount)
      return `${formatQuantity(offered, name)} of \`${name}\` a node, and a pod requests ${formatQuantity(amount, name)}`;
  }
  return undefined;
}
