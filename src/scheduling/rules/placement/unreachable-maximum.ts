import { isSwitchedOff, placementOf, trialOf } from '../../kubernetes/placement';
import { lowestCeiling } from '../../kubernetes/scheduler/ceiling';
import { admissionOf } from '../../kueue/admission';
import type { Ceiling } from '../../model/admission';
import type { Finding } from '../../model/finding';
import type { PodSetPlacement } from '../../model/placement';
import { counted } from '../../model/wording';
import type { PodSet, Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { besideCount } from './evidence';

function objects(maxReplicas: number): object[] {
  const workers = { limits: { 'nvidia.com/gpu': 4 }, group: { minReplicas: 1, maxReplicas } };
  return [
    pool('a100', { allocatable: { gpus: 4 }, maxNodes: 8 }),
    rayCluster({ cluster: { enableInTreeAutoscaling: true }, workers }),
  ];
}

export const unreachableMaximum = defineRule({
  id: 'unreachable-maximum',
  severity: 'warning',
  stage: 'advice',
  summary: 'A set may scale to more pods than its pools, topology or quota can ever hold.',
  explanation: `The workload starts, but under load its autoscaler asks for pods that stay Pending or are never
admitted. Ray counts those pods as on their way, so it does not try another group for the same tasks. A maximum that is
left at its unbounded default is not reported.`,
  example: () => ({ bad: objects(10), good: objects(8) }),
  check: (scope) =>
    workloadsOf(scope).flatMap((workload) => {
      const { verdict, podSets } = placementOf(workload, scope);
      return verdict === 'never' ? [] : podSets.flatMap((placed) => overreach(placed, workload, scope));
    }),
});

function overreach({ podSet, ceiling }: PodSetPlacement, workload: Workload, scope: Scope): Finding[] {
  const { maxCount = 0, count, podsPerReplica = 1, name, countField } = podSet;
  if (maxCount <= count || maxCount === Infinity) return [];
  const lowest = lowestCeiling([ceiling, queueCeiling(podSet, workload, scope)]);
  if (lowest === undefined || lowest.pods >= maxCount * workload.copies) return [];
  if (lowest.pods < count * workload.copies && isSwitchedOff(workload, scope)) return [];
  // A set that has no node at all has a finding of its own.
  const obstacles = trialOf(workload, scope).schedules.flatMap((schedule) => schedule.obstacles);
  if (obstacles.some(({ demand }) => demand.podSet === podSet)) return [];

  const at = besideCount(podSet, 'maxReplicas').present() ?? countField;
  const replicas = Math.floor(lowest.pods / podsPerReplica / workload.copies);
  return [
    {
      at,
      message: `\`${name}\` may scale to ${counted(maxCount * workload.copies, 'pod')}, but no more than ${lowest.pods} can ever run`,
      notes: [`it is limited by ${lowest.cause}`],
      help:
        replicas > 0 ? `lower the maximum to ${replicas}, or raise that limit` : 'raise that limit, or remove the set',
    },
  ];
}

function queueCeiling(podSet: PodSet, workload: Workload, scope: Scope): Ceiling | undefined {
  const admission = admissionOf(workload, scope);
  const [only, ...more] =
    admission.status === 'admitted' ? admission.assignments.filter((each) => each.podSet === podSet) : [];
  return more.length === 0 ? only?.ceiling : undefined;
}
