import { isElastic } from '../../kueue/queue-name';
import { counted } from '../../model/wording';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { twoRacks } from './examples';
import { isPinned, pinnedPhasesOf } from './pinned';

export const podsWithoutDomain = defineRule({
  id: 'pods-without-domain',
  severity: 'error',
  stage: 'placement',
  summary: 'Under a topology, the operator makes more pods than Kueue finds a place for.',
  explanation: `Kueue places a Ray group's \`replicas\` as written, and KubeRay raises the count to \`minReplicas\`. The pods
in between get no domain, and keep the scheduling gate \`kueue.x-k8s.io/topology\` for ever. An elastic job is left out,
since its autoscaler may yet raise \`replicas\`.`,
  example: () => {
    const objects = (replicas: number): object[] => [
      ...twoRacks(),
      rayCluster({ metadata: QUEUED, workers: { group: { replicas, minReplicas: 2 } } }),
    ];
    return { bad: objects(1), good: objects(2) };
  },
  *check(scope) {
    for (const { workload, podSet } of pinnedPhasesOf(scope).flat().filter(isPinned)) {
      const queued = workload.queueing?.podSets.find(({ pods }) => pods === podSet);
      if (!queued || queued.count >= podSet.count || isElastic(workload, scope)) continue;
      yield {
        at: queued.countField,
        message: `\`${podSet.name}\` runs ${counted(podSet.count, 'pod')}, but Kueue finds a domain for only ${queued.count}`,
        help: 'raise `replicas` to `minReplicas`',
      };
    }
  },
});
