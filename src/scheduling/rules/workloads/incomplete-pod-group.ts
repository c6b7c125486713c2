import { GROUP_COUNT_ANNOTATION, podGroupsOf } from '../../readers/neighbours/pod-group';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { groupMember } from './examples';
import { each } from './views';

export const incompletePodGroup = defineRule({
  id: 'incomplete-pod-group',
  severity: 'warning',
  stage: 'queue',
  summary: 'A pod group has fewer pods than its total count.',
  explanation: `Kueue waits until every pod of the group exists, and keeps those that do \`SchedulingGated\`. That is
right if something else creates the rest. If the first pod is to create them, set
\`kueue.x-k8s.io/pod-group-fast-admission: "true"\`, which reserves room for all in the shape of the first.`,
  example: () => ({
    bad: [groupMember('a', 2)],
    good: [groupMember('a', 2), groupMember('b', 2)],
  }),
  check: each(podGroupsOf, ({ name, pods, total, isFast, hasOthers }) =>
    fault(
      pods.length < total && !isFast && !hasOthers && pods[0].annotations.at(GROUP_COUNT_ANNOTATION),
      `the group \`${name}\` waits for ${total} pods, and has ${pods.length}`,
      'add the rest, or lower the total count',
    ),
  ),
});
