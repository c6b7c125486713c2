import { admissionOf } from '../../kueue/admission';
import { topologyRequestOf } from '../../kueue/topology/request';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedPodSets } from './annotated';
import { asking, RACK, twoRacks } from './examples';

export const unrankedSlices = defineRule({
  id: 'unranked-slices',
  severity: 'warning',
  stage: 'advice',
  summary: 'Slices do not keep the hosts of one Ray replica together.',
  explanation: `Slices of \`numOfHosts\` pods reserve room for whole replicas in each domain. But Kueue reads no index from
Ray's pods, and hands out that room in the order that it lists them, so one replica's hosts may end up in different
domains. To be sure, give each replica a worker group of its own with a required level.`,
  example: () => {
    const objects = (replicas: number): object[] => [
      ...twoRacks(),
      rayCluster({
        metadata: QUEUED,
        workers: { group: { replicas, numOfHosts: 2 }, ...asking({ sliceLevel: RACK, sliceSize: '2' }) },
      }),
    ];
    return { bad: objects(2), good: objects(1) };
  },
  *check(scope) {
    for (const { workload, podSet } of annotatedPodSets(scope)) {
      const hosts = podSet.pods.podsPerReplica ?? 1;
      if (hosts === 1 || !workload.manifest.kind.startsWith('Ray')) continue;
      const request = topologyRequestOf(podSet);
      const layer = request?.layers.find(({ size }) => size % hosts === 0 && size < podSet.count);
      if (!request || !layer || (request.mode === 'required' && request.level === layer.level)) continue;
      if (['unqueued', 'never'].includes(admissionOf(workload, scope).status)) continue;
      yield {
        at: request.layersAt,
        message: `the ${hosts} hosts of one replica of \`${podSet.pods.name}\` may not share a \`${layer.level}\``,
        notes: ["Kueue does not know which of Ray's pods belong to one replica"],
        help: 'give each replica a worker group of its own, with that level required',
      };
    }
  },
});
