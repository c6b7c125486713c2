import { topologyRequestOf } from '../../kueue/topology/request';
import type { Field } from '../../model/field';
import type { Outcome } from '../../model/finding';
import { counted } from '../../model/wording';
import type { QueuedPodSet } from '../../model/workload';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedTemplates, refusedWithItsJob } from './annotated';
import { asking, RACK } from './examples';

export const sliceLargerThanPodSet = defineRule({
  id: 'slice-larger-than-pod-set',
  severity: 'error',
  stage: 'pod',
  summary: 'One slice would hold more pods than the whole pod set has.',
  explanation: `Kueue's webhook compares the slice size with the pods that it counts. For a Ray worker group that is
\`replicas\` as written, times \`numOfHosts\`, so a group that starts at zero replicas can have no slices.

It compares the size again with each Job that a JobSet makes. A slice that spans several Jobs therefore passes at first,
and the Jobs are then refused. That is a warning, since it needs Kueue's integration for batch Jobs to be on.`,
  example: () => {
    const sliced = (sliceSize: string): object[] => [
      rayCluster({ workers: { group: { numOfHosts: 4 }, ...asking({ sliceLevel: RACK, sliceSize }) } }),
    ];
    return { bad: sliced('8'), good: sliced('4') };
  },
  *check(scope) {
    for (const { workload, podSet, annotations } of annotatedTemplates(scope)) {
      // Kueue's webhook sees these one pod at a time, and so knows no count.
      if (workload.manifest.is('Pod', 'Deployment', 'StatefulSet')) continue;
      const size = topologyRequestOf(podSet)?.layers[0]?.size ?? 0;
      const at = annotations.layers.present() ?? annotations.sliceSize;
      if (size <= podSet.count) {
        yield* spanningJobs(at, size, podSet);
        continue;
      }
      yield {
        at,
        message: `the slice size is ${size}, but \`${podSet.name}\` has ${counted(podSet.count, 'pod')}`,
        help:
          podSet.count > 0
            ? `use a slice size of at most ${podSet.count}, or ask for more pods`
            : 'start with at least one slice of pods',
      };
    }
  },
});

function spanningJobs(at: Field, size: number, { name, countField, pods }: QueuedPodSet): Outcome[] {
  const hasSeveralJobs = at.manifest.type === 'JobSet' && countField.path.at(-1) === 'replicas';
  const perJob = pods.podsPerReplica ?? 1;
  if (!hasSeveralJobs || size <= perJob) return [];
  const message = `the slice size is ${size}, but each Job of \`${name}\` has ${counted(perJob, 'pod')}`;
  return refusedWithItsJob({ at, message, help: `use a slice size of at most ${perJob}, or make the Jobs larger` });
}
