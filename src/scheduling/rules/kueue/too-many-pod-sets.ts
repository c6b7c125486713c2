import { podSetNameField, queuedWorkloadsOf } from '../../kueue/webhooks';
import { defineRule } from '../rule';
import { queuedCluster } from './examples';

const MOST_POD_SETS = 18;

export const tooManyPodSets = defineRule({
  id: 'too-many-pod-sets',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued workload has more than the 18 pod sets that a Kueue Workload holds.',
  explanation: `Kueue's webhook refuses a Ray cluster with more than 17 worker groups. It lets through a RayJob whose
submitter is the 19th pod set, a JobSet with more than 18 replicated jobs and a pod group with more than 18 shapes,
but can then create no Workload for them, and they stay suspended.`,
  example: () => {
    const objects = (length: number): object[] => [
      queuedCluster({ workers: Array.from({ length }, (_, index) => ({ group: { groupName: `group-${index}` } })) }),
    ];
    return { bad: objects(18), good: objects(17) };
  },
  *check(scope) {
    for (const { manifest, queueing } of queuedWorkloadsOf(scope)) {
      const podSets = queueing?.podSets ?? [];
      const extra = podSets[MOST_POD_SETS];
      if (extra === undefined) continue;
      const implied = podSets.filter(
        (podSet) => !podSetNameField(podSet) && ['head', 'submitter'].includes(podSet.name),
      );
      yield {
        at: podSetNameField(extra) ?? extra.countField,
        message: `\`${manifest.name}\` has ${podSets.length} pod sets, and Kueue takes at most ${MOST_POD_SETS}`,
        notes: implied.map(({ name }) => `the ${name} is one of them`),
        help: `merge or remove ${podSets.length - MOST_POD_SETS} of them, or split the workload`,
      };
    }
  },
});
