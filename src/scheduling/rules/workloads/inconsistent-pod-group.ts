import { admittedPod } from '../../kubernetes/namespace-policy';
import { podRequests } from '../../kubernetes/requests';
import { QUEUE_LABEL } from '../../kueue/queue-name';
import type { Finding } from '../../model/finding';
import type { Manifest } from '../../model/manifest';
import {
  asksFastAdmission,
  GROUP_COUNT_ANNOTATION,
  type PodGroup,
  podGroupsOf,
  queueOfPod,
  shapeOf,
  totalCountOf,
} from '../../readers/neighbours/pod-group';
import type { Scope } from '../../scope';
import { defineRule } from '../rule';
import { groupMember } from './examples';

const INDEX_LABEL = 'kueue.x-k8s.io/pod-group-pod-index';

export const inconsistentPodGroup = defineRule({
  id: 'inconsistent-pod-group',
  severity: 'error',
  stage: 'queue',
  summary: 'The pods of one group disagree on its size or its queue, or differ in shape under fast admission.',
  explanation: `Kueue makes no Workload for such a group, and its pods stay \`SchedulingGated\` for ever. The same can
happen when a pod's \`kueue.x-k8s.io/pod-group-pod-index\` is not below the group's size. Fast admission makes one
pod set, in the shape of the first pod that Kueue meets, and the pods of any other shape stay gated.`,
  example: () => {
    const objects = (total: number): object[] => [groupMember('a', 2), groupMember('b', total)];
    return { bad: objects(3), good: objects(2) };
  },
  *check(scope) {
    for (const group of podGroupsOf(scope)) {
      const { name, pods, total } = group;
      const [first] = pods;
      const queueOf = (pod: Manifest): string => {
        const queue = queueOfPod(pod, scope);
        return queue === undefined ? 'no queue' : `the queue \`${queue}\``;
      };
      const resized = pods.find((pod) => totalCountOf(pod.root) !== total);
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
      yield* shapeFaults(group, scope);
      yield* pods.flatMap((pod) => indexFaults(pod, total));
    }
  },
});

function shapeFaults({ name, pods, isFast }: PodGroup, scope: Scope): Finding[] {
  const [first] = pods;
  const other = isFast ? pods.find((pod) => shapeOf(pod) !== shapeOf(first)) : undefined;
  if (other === undefined) return [];
  // The API server's defaults can even out other differences.
  const [ours, theirs] = [first, other].map(({ body, namespace }) =>
    [...podRequests(admittedPod(body.spec, namespace, scope))].sort().join(),
  );
  return [
    {
      at: other.root.get('spec'),
      message: `the group \`${name}\` has fast admission, but \`${other.name}\` differs from \`${first.name}\``,
      notes: ['Kueue starts only the pods that are like the first that it meets'],
      help: 'give all its pods the same requests, ports and placement, or do without fast admission',
      unproven: ours === theirs || !pods.every(asksFastAdmission),
    },
  ];
}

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
