import { QUEUE_LABEL } from '../../kueue/queue-name';
import type { Finding } from '../../model/finding';
import type { Manifest } from '../../model/manifest';
import { GROUP_COUNT_ANNOTATION, podGroupsOf, queueOfPod, totalCountOf } from '../../readers/neighbours/pod-group';
import { defineRule } from '../rule';
import { groupMember } from './examples';

const INDEX_LABEL = 'kueue.x-k8s.io/pod-group-pod-index';

export const inconsistentPodGroup = defineRule({
  id: 'inconsistent-pod-group',
  severity: 'error',
  stage: 'queue',
  summary: 'The pods of one group disagree on its size or its queue.',
  explanation: `Kueue makes no Workload for such a group, and its pods stay \`SchedulingGated\` for ever. The same can
happen when a pod's \`kueue.x-k8s.io/pod-group-pod-index\` is not below the group's size.`,
  example: () => {
    const objects = (total: number): object[] => [groupMember('a', 2), groupMember('b', total)];
    return { bad: objects(3), good: objects(2) };
  },
  *check(scope) {
    for (const { name, pods, total } of podGroupsOf(scope)) {
      const [first] = pods;
      const queueOf = (pod: Manifest): string => {
        const queue = queueOfPod(pod, scope);
        return queue === undefined ? 'no queue' : `the queue \`${queue}\``;
      };
      const resized = pods.find((pod) => totalCountOf(pod) !== total);
      const requeued = pods.find((pod) => queueOf(pod) !== queueOf(first));
      if (resized) {
        yield {
          at: resized.annotations.at(GROUP_COUNT_ANNOTATION),
          message: `the pods of the group \`${name}\` disagree on its size`,
          notes: [
            `\`${resized.name}\` gives ${resized.annotation(GROUP_COUNT_ANNOTATION)}`,
            { text: `\`${first.name}\` gives ${total}`, at: first.annotations.at(GROUP_COUNT_ANNOTATION) },
          ],
          help: 'give every pod the same total count',
        };
      }
      if (requeued) {
        yield {
          at: requeued.labels.at(QUEUE_LABEL),
          message: `the pods of the group \`${name}\` disagree on its queue`,
          notes: [
            `\`${requeued.name}\` has ${queueOf(requeued)}`,
            { text: `\`${first.name}\` has ${queueOf(first)}`, at: first.labels.at(QUEUE_LABEL) },
          ],
          help: 'give every pod the same queue label',
        };
      }
      yield* pods.flatMap((pod) => indexFaults(pod, total));
    }
  },
});

/** Kueue reads the index of whichever pod it looks at first, so the group may yet start. */
function indexFaults(pod: Manifest, total: number): Finding[] {
  const key = pod.annotation(`${INDEX_LABEL}-label`) ?? INDEX_LABEL;
  const index = pod.label(key);
  if (index === undefined || (/^\d+$/.test(index) && Number(index) < total)) return [];
  return [
    {
      at: pod.labels.at(key),
      message: `the index \`${index}\` is not from 0 to ${total - 1}`,
      help: 'number the pods of the group from 0',
      unproven: true,
    },
  ];
}
