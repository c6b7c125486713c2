import { shortfallOf } from '../../kubernetes/packing/bounds';
import type { Problem } from '../../kubernetes/packing/problem';
import { classesWithRoom, describeNodes } from '../../kubernetes/scheduler/ceiling';
import { taintsAgainst } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { isSelected, isTolerated, lackedResources, type Layout, roomByClass } from '../../kubernetes/scheduler/layout';
import { describeTaint } from '../../kubernetes/taints';
import type { Finding, Note } from '../../model/finding';
import { formatQuantity } from '../../model/quantity';
import { listed } from '../../model/wording';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { countField, describeExcess, lowerTo, mostOf, notesOn, roomNotes } from './evidence';
import { explainObstacles } from './obstacle-rule';

const GPUS = pool('a100', { allocatable: { gpus: 4 }, maxNodes: 8 });

export const insufficientCapacity = defineRule({
  id: 'insufficient-capacity',
  severity: 'error',
  stage: 'placement',
  summary: 'The nodes that the pods can use do not have room for all of them.',
  explanation: `Some pods run, and the rest stay Pending with \`Insufficient cpu\`, \`Insufficient nvidia.com/gpu\` or
\`Too many pods\`. For a Karpenter pool, the message is \`all available instance types exceed limits for nodepool\`.

The count is the one asked for at creation: for a Ray group, \`replicas\` within its bounds, times \`numOfHosts\`. It is
judged against an otherwise empty cluster, with every pool at its most nodes, so waiting will not help.`,
  example: () => ({
    bad: [GPUS, rayCluster({ workers: { limits: { 'nvidia.com/gpu': 4 }, group: { replicas: 9 } } })],
    good: [GPUS, rayCluster({ workers: { limits: { 'nvidia.com/gpu': 4 }, group: { replicas: 8 } } })],
  }),
  check: (scope) =>
    explainObstacles(scope, (obstacle) =>
      obstacle.kind === 'capacity' ? explain(obstacle.layout, obstacle.problem, obstacle.demand) : undefined,
    ),
});

function explain(layout: Layout, problem: Problem, demand: Demand): Finding {
  const most = mostOf(layout, problem, demand);
  const alone = [...roomByClass(layout, problem, demand).values()].reduce((sum, room) => sum + room, 0);
  const usable = classesWithRoom(layout, problem, demand);
  const more = usable.some(({ groups }) => groups[0].limits)
    ? "raise the pool's `limits`"
    : usable.every(({ groups }) => groups[0].hosts) && usable.length > 0
      ? 'add nodes'
      : "raise the pool's `maxNodes`";
  return {
    at: countField(demand),
    message: `${describeExcess(demand, most)}${most < alone ? ' beside the other pods' : ''}`,
    notes: [
      ...(alone < demand.count ? roomNotes(layout, problem, demand) : totalsNotes(layout, problem)),
      ...taintedRoom(layout, demand),
    ],
    help: lowerTo(demand, most, more),
  };
}

function totalsNotes({ demands, classes, resources }: Layout, problem: Problem): Note[] {
  const shortfall = shortfallOf(problem);
  const resource = shortfall && resources[shortfall.dimension];
  if (!shortfall || resource === undefined) return [];
  const { items, bins, needed, offered } = shortfall;
  const names = items
    .flatMap((item) => demands[problem.items.indexOf(item)] ?? [])
    .filter(({ needs }) => needs.has(resource));
  const show = (amount: bigint): string => formatQuantity(amount, resource);
  return [
    `${listed(names.map(({ podSet }) => podSet.name))} need ${show(needed)} \`${resource}\` in all`,
    `there is ${show(offered)} on ${describeNodes(bins.flatMap((bin) => classes[bin] ?? []))}, which is ${show(needed - offered)} short`,
  ];
}

/** The nodes that only a taint keeps from helping. */
function taintedRoom(layout: Layout, demand: Demand): Note[] {
  const barred = layout.classes.filter(
    (nodes) =>
      isSelected(layout, demand, nodes) !== 'no' &&
      isTolerated(layout, demand, nodes) === 'no' &&
      lackedResources(demand, nodes).length === 0,
  );
  return notesOn(barred, ({ groups: [group] }) => ({
    text: `it does not tolerate ${listed(taintsAgainst(demand, group).map(describeTaint))} on ${group.description}`,
    at: group.taintsField,
  }));
}
