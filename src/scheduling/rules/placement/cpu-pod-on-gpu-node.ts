import { trialOf } from '../../kubernetes/placement';
import { describeNodes } from '../../kubernetes/scheduler/ceiling';
import type { NodeClass } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { canRun, roomByClass } from '../../kubernetes/scheduler/layout';
import type { Schedule } from '../../kubernetes/scheduler/schedule';
import { tolerates } from '../../kubernetes/taints';
import type { Finding } from '../../model/finding';
import { memoize } from '../../model/memoize';
import { hasAccelerator } from '../../model/resources';
import { listed } from '../../model/wording';
import { workloadsOf } from '../../readers';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { specField } from './evidence';

function objects(pod: Record<string, unknown>): object[] {
  const workers = { limits: { 'nvidia.com/gpu': 4 } };
  return [pool('cpu'), pool('a100', { allocatable: { gpus: 4 } }), rayCluster({ head: { pod }, workers })];
}

export const cpuPodOnGpuNode = defineRule({
  id: 'cpu-pod-on-gpu-node',
  severity: 'warning',
  stage: 'advice',
  summary: 'Pods that use no accelerator can land on accelerator nodes, though other nodes have room.',
  explanation: `Nothing steers the scheduler away from a GPU node that has no taint, or one that the pod
tolerates. A head or CPU worker that lands there keeps the node from being scaled down, and may take the CPUs that a GPU
worker needs, which leaves the GPUs idle.

It is reported only when the other nodes could hold all the pods, and the pods state no preference: one that selects
only GPU nodes, or has a preferred or pod affinity, is left alone.`,
  example: () => ({ bad: objects({}), good: objects({ nodeSelector: { pool: 'cpu' } }) }),
  check: (scope) =>
    workloadsOf(scope).flatMap((workload) =>
      trialOf(workload, scope)
        .schedules.filter(({ batches }) => batches)
        .flatMap(strays)
        .slice(0, 1),
    ),
});

const isAccelerated = memoize(({ groups }: NodeClass): boolean => hasAccelerator(groups[0].allocatable));

function statesPreference({ pod }: Demand): boolean {
  const { nodeAffinity, podAffinity } = pod.affinity ?? {};
  return Boolean(pod.resourceClaims ?? podAffinity ?? nodeAffinity?.preferredDuringSchedulingIgnoredDuringExecution);
}

/** A taint that is only a preference steers away the pods that do not tolerate it. */
function isSteeredByTaint({ pod }: Demand, { groups }: NodeClass): boolean {
  return groups[0].taints.some(
    (taint) => taint.effect === 'PreferNoSchedule' && !pod.tolerations?.some((own) => tolerates(own, taint)),
  );
}

function strays({ layout, problem }: Schedule): Finding[] {
  const accelerated = layout.classes.filter((nodes) => nodes.count > 0 && isAccelerated(nodes));
  const exposure = (demand: Demand): NodeClass[] =>
    accelerated.filter((nodes) => canRun(layout, demand, nodes) === 'yes' && !isSteeredByTaint(demand, nodes));
  const roomElsewhere = (demand: Demand): number =>
    [...roomByClass(layout, problem, demand)].reduce(
      (sum, [nodes, room]) => sum + (isAccelerated(nodes) ? 0 : room),
      0,
    );
  const loose = layout.demands.filter(
    (demand) =>
      demand.count > 0 &&
      !hasAccelerator(demand.requests) &&
      !statesPreference(demand) &&
      // A pod that the user has no template for cannot be steered.
      !demand.podSet.addedContainers?.has(demand.pod.containers[0]?.name ?? '') &&
      exposure(demand).length > 0 &&
      roomElsewhere(demand) >= demand.count,
  );
  const [first] = loose;
  if (first === undefined) return [];
  return [
    {
      at: specField(first, 'nodeSelector'),
      message: `pods of ${listed(new Set(loose.map(({ podSet }) => podSet.name)))} use no accelerator, but can land on nodes that have one`,
      notes: [`nothing keeps them off ${describeNodes(exposure(first))}`],
      help: 'select a CPU pool, or give the accelerator nodes a taint that these pods do not tolerate',
    },
  ];
}
