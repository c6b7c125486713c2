import { describeNodes } from '../../kubernetes/scheduler/ceiling';
import { type NodeClass, taintsAgainst } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { isSelected, type Layout } from '../../kubernetes/scheduler/layout';
import { describeTaint, describeTolerationFor } from '../../kubernetes/taints';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import type { NodeTaint } from '../../model/node-pool';
import { listed } from '../../model/wording';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { nameOf, notesOn, specField } from './evidence';
import { explainObstacles } from './obstacle-rule';

const TAINT = { key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' };
const POOLS = [pool('cpu'), pool('a100', { taints: [TAINT] })];

export const untoleratedTaint = defineRule({
  id: 'untolerated-taint',
  severity: 'error',
  stage: 'placement',
  summary: 'Every node that could take the pods has a taint that they do not tolerate.',
  explanation: `The pods stay Pending with \`node(s) had untolerated taint(s)\`, or \`node(s) were unschedulable\` for a
cordoned node. Each \`NoSchedule\` and \`NoExecute\` taint of a node needs a toleration whose key, value and effect match.

GKE, EKS and AKS run the ExtendedResourceToleration plugin, which lets a pod that requests \`nvidia.com/gpu\` past a
\`NoSchedule\` taint with that key. Turn on \`extendedResourceToleration\` to count on it. It does not help a pod with no
GPUs, and Kueue does not see it.`,
  example: () => ({
    bad: [...POOLS, rayCluster({ workers: { pod: { nodeSelector: { pool: 'a100' } } } })],
    good: [...POOLS, rayCluster({ workers: { pod: { nodeSelector: { pool: 'a100' }, tolerations: [TAINT] } } })],
  }),
  check: (scope) =>
    explainObstacles(scope, (obstacle) =>
      obstacle.kind === 'taint' ? explain(obstacle.layout, obstacle.demand, obstacle.classes) : undefined,
    ),
});

function explain(layout: Layout, demand: Demand, classes: readonly NodeClass[]): Finding {
  const blocks = classes
    .flatMap(({ groups }) => groups)
    .map((group) => ({ group, taints: taintsAgainst(demand, group) }));
  const alike = [...groupBy(blocks, ({ taints }) => taints.map(describeTaint).join()).values()].sort(
    ([a], [b]) =>
      Number(a.taints.some(isNodeState)) - Number(b.taints.some(isNodeState)) || a.taints.length - b.taints.length,
  );
  const easiest = alike[0]?.[0].taints ?? [];
  const isAll = layout.classes.every((nodes) => classes.includes(nodes) || isSelected(layout, demand, nodes) === 'no');
  const noun = blocks.every(({ group }) => group.hosts) ? 'node' : 'pool';
  return {
    at: specField(demand, 'tolerations'),
    message: `${nameOf(demand)} is kept off every ${noun} ${isAll ? 'it selects' : 'that is large enough'} by a taint`,
    notes: [
      ...notesOn(alike, (same) => {
        const [{ group, taints }] = same;
        const verb = same.length > 1 || (group.hosts && group.count > 1) ? 'have' : 'has';
        const nodes = describeNodes([{ groups: same.map((block) => block.group) }]);
        return {
          text: `${nodes} ${verb} ${taints.length > 1 ? 'taints' : 'taint'} ${listed(taints.map(describeTaint))}`,
          at: group.taintsField,
        };
      }),
      ...easiest.flatMap((taint) => nearMiss(demand, taint)),
    ],
    help: easiest.some(isNodeState)
      ? 'uncordon or repair the nodes, or describe the cluster as it will be'
      : `add the ${easiest.length > 1 ? 'tolerations' : 'toleration'} ${easiest.map(describeTolerationFor).join(' and ')}`,
  };
}

function isNodeState({ key }: NodeTaint): boolean {
  return key.startsWith('node.kubernetes.io/');
}

function nearMiss({ pod, needs }: Demand, { key, effect }: NodeTaint): string[] {
  const near = pod.tolerations?.find((toleration) => toleration.key === key);
  if (near)
    return [`its toleration for \`${key}\` has another ${near.effect && near.effect !== effect ? 'effect' : 'value'}`];
  const isDevice = needs.has(key) && effect === 'NoSchedule';
  return isDevice
    ? ['GKE, EKS and AKS add this toleration themselves: on those, turn on `extendedResourceToleration`']
    : [];
}
