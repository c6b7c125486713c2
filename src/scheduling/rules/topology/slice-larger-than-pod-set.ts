import { topologyRequestOf } from '../../kueue/topology/request';
import { counted } from '../../model/wording';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedPodSets, isSeenByWebhook } from './annotated';
import { asking, RACK } from './examples';

export const sliceLargerThanPodSet = defineRule({
  id: 'slice-larger-than-pod-set',
  severity: 'error',
  stage: 'pod',
  summary: 'One slice would hold more pods than the whole pod set has.',
  explanation: `Kueue's webhook compares the slice size with the pods that it counts. For a Ray worker group that is
\`replicas\` as written, times \`numOfHosts\`, so a group that starts at zero replicas can have no slices.`,
  example: () => {
    const sliced = (sliceSize: string): object[] => [
      rayCluster({ workers: { group: { numOfHosts: 4 }, ...asking({ sliceLevel: RACK, sliceSize }) } }),
    ];
    return { bad: sliced('8'), good: sliced('4') };
  },
  *check(scope) {
    for (const { workload, podSet, annotations } of annotatedPodSets(scope).filter(isSeenByWebhook)) {
      // Kueue's webhook sees these one pod at a time, and so knows no count.
      if (workload.manifest.is('Pod', 'Deployment', 'StatefulSet')) continue;
      const size = topologyRequestOf(podSet)?.layers[0]?.size ?? 0;
      if (size <= podSet.count) continue;
      yield {
        at: annotations.layers.present() ?? annotations.sliceSize,
        message: `the slice size is ${size}, but \`${podSet.name}\` has ${counted(podSet.count, 'pod')}`,
        help:
          podSet.count > 0
            ? `use a slice size of at most ${podSet.count}, or ask for more pods`
            : 'start with at least one slice of pods',
      };
    }
  },
});
