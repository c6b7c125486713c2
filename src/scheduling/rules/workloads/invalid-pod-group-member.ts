import { EXEMPT_NAMESPACES, PREBUILT_WORKLOAD_KEY } from '../../kueue/queue-name';
import { webhookWorkloadsOf } from '../../kueue/webhooks';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dnsSubdomainFault } from '../../model/names';
import {
  barePodsOf,
  GROUP_COUNT_ANNOTATION,
  GROUP_NAME_KEY,
  identifier,
  queueOfPod,
  totalCountField,
  totalCountOf,
} from '../../readers/neighbours/pod-group';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { groupMember } from './examples';

const MANAGED_LABEL = 'kueue.x-k8s.io/managed';

export const invalidPodGroupMember = defineRule({
  id: 'invalid-pod-group-member',
  severity: 'error',
  stage: 'pod',
  summary: "Kueue's webhook refuses the labels or annotations of a pod.",
  explanation: `A member of a pod group has both \`kueue.x-k8s.io/pod-group-name\`, a DNS subdomain, and the
annotation \`kueue.x-k8s.io/pod-group-total-count\`, a whole number above 0. A prebuilt Workload must have the group's
name. The label \`kueue.x-k8s.io/managed\` is Kueue's own, and can only be \`"true"\`. These hold with or without a
queue, and a template that breaks them gets no pods.`,
  example: () => ({
    bad: [groupMember('a', 1, { metadata: { annotations: undefined } })],
    good: [groupMember('a', 1)],
  }),
  *check(scope) {
    for (const pod of barePodsOf(scope).filter(({ namespace }) => !EXEMPT_NAMESPACES.includes(namespace))) {
      const managed = pod.label(MANAGED_LABEL) ?? 'true';
      // Kueue overwrites the label on a pod that it queues.
      if (managed !== 'true' && !queueOfPod(pod, scope)) {
        yield* fault(
          pod.labels.at(MANAGED_LABEL),
          `\`${MANAGED_LABEL}\` can only be \`true\`, not \`${managed}\``,
          'remove the label',
        );
      }
    }
    for (const { podSets } of webhookWorkloadsOf(scope)) {
      for (const { template, count } of podSets) if (count > 0) yield* memberFaults(template);
    }
  },
});

function memberFaults(pod: Field): Finding[] {
  const name = identifier(pod, GROUP_NAME_KEY);
  const count = totalCountField(pod).present();
  if (!name)
    return fault(count, 'the pod gives the size of a group, and names none', `add the label \`${GROUP_NAME_KEY}\``);
  if (!count)
    return fault(
      name,
      `the pod does not give the size of its group \`${name.value}\``,
      `add the annotation \`${GROUP_COUNT_ANNOTATION}\``,
    );
  const problem = dnsSubdomainFault(name.value);
  const prebuilt = identifier(pod, PREBUILT_WORKLOAD_KEY);
  return [
    ...fault(problem !== undefined && name, `the group name \`${name.value}\` ${problem}`, 'rename the group'),
    ...fault(
      totalCountOf(pod) === undefined && count,
      `the size of a group must be a whole number above 0, not \`${count.value}\``,
      'give the number of its pods',
    ),
    ...fault(
      prebuilt?.value !== name.value && prebuilt,
      `the prebuilt Workload \`${prebuilt?.value}\` is not named after the group \`${name.value}\``,
      'give both the same name',
    ),
  ];
}
