import { GROUP_COUNT_ANNOTATION, podGroupsOf } from '../../readers/neighbours/pod-group';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { groupMember } from './examples';
import { each } from './views';

export const extraGroupPod = defineRule({
  id: 'extra-group-pod',
  severity: 'warning',
  stage: 'queue',
  summary: 'A pod group has more pods than its total count.',
  explanation: `Kueue admits the group with as many pods as \`kueue.x-k8s.io/pod-group-total-count\` says, and deletes
the rest, youngest first.`,
  example: () => {
    const objects = (total: number): object[] => [groupMember('a', total), groupMember('b', total)];
    return { bad: objects(1), good: objects(2) };
  },
  check: each(podGroupsOf, ({ name, pods, total }) =>
    fault(
      pods[total]?.annotations.at(GROUP_COUNT_ANNOTATION),
      `the group \`${name}\` has ${pods.length} pods, of which Kueue keeps ${total}`,
      `raise the total count to ${pods.length}, or remove pods`,
    ),
  ),
});
