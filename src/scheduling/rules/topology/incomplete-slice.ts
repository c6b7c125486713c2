import { admissionOf } from '../../kueue/admission';
import { topologyRequestOf } from '../../kueue/topology/request';
import { counted } from '../../model/wording';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedPodSets } from './annotated';
import { asking, RACK, twoRacks } from './examples';

export const incompleteSlice = defineRule({
  id: 'incomplete-slice',
  severity: 'error',
  stage: 'queue',
  summary: 'The pods do not divide into whole slices.',
  explanation: `Kueue admits the workload and gives a place to whole slices only. The pods that are left over keep the
scheduling gate \`kueue.x-k8s.io/topology\` and show as \`SchedulingGated\` for ever.`,
  example: () => {
    const sliced = (replicas: number): object[] => [
      ...twoRacks(),
      rayCluster({
        metadata: QUEUED,
        workers: { group: { replicas }, ...asking({ sliceLevel: RACK, sliceSize: '2' }) },
      }),
    ];
    return { bad: sliced(5), good: sliced(4) };
  },
  *check(scope) {
    for (const { workload, podSet } of annotatedPodSets(scope)) {
      const size = topologyRequestOf(podSet)?.layers[0]?.size ?? 1;
      const leftOver = podSet.count % size;
      const { status } = admissionOf(workload, scope);
      if (leftOver === 0 || status === 'unqueued' || status === 'never') continue;
      yield {
        at: podSet.countField,
        message: `the ${counted(podSet.count, 'pod')} of \`${podSet.name}\` do not divide into slices of ${size}`,
        notes: [`the last ${counted(leftOver, 'pod')} would get no domain, and stay gated`],
        help: `ask for a multiple of ${size} pods, or change the slice size`,
        unproven: status === 'unknown' || podSet.minCount !== undefined,
      };
    }
  },
});
