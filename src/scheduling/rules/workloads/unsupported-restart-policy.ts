import type { JobSpec, PodTemplateSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import { rolesOf, TRAINING_KINDS } from '../../readers/neighbours/frameworks';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong } from './checks';
import { job } from './examples';
import { jobsOf, servingTemplatesOf } from './views';

const ROLE_POLICIES = ['Always', 'OnFailure', 'Never', 'ExitCode'];

export const unsupportedRestartPolicy = defineRule({
  id: 'unsupported-restart-policy',
  severity: 'error',
  stage: 'object',
  summary: 'A pod template has a `restartPolicy` or a deadline that its controller does not allow.',
  explanation: `The pods of a Job must be able to end: \`restartPolicy\` is \`Never\` or \`OnFailure\`, and only
\`Never\` beside a \`podFailurePolicy\`. The default, \`Always\`, is refused; a JobSet fills in \`OnFailure\`. The
pods of a Deployment, StatefulSet, DaemonSet or LeaderWorkerSet must not end: only \`Always\` is allowed, and no
\`activeDeadlineSeconds\`. A JobSet or LeaderWorkerSet with this fault is accepted, and never gets pods.`,
  example: () => ({
    bad: [job({ template: { pod: { restartPolicy: undefined } } })],
    good: [job()],
  }),
  *check(scope) {
    for (const spec of jobsOf(scope)) yield* endingFaults(spec);
    for (const template of servingTemplatesOf(scope)) yield* servingFaults(template);
    for (const job of scope.all(...TRAINING_KINDS)) {
      for (const [, role] of rolesOf(job).entries()) {
        if (role.value.restartPolicy) yield* notAmong(role.get('restartPolicy'), ROLE_POLICIES);
      }
    }
  },
});

function endingFaults(spec: Field<JobSpec>): Finding[] {
  const pod = spec.get('template').get('spec').present();
  const policy = pod?.value.restartPolicy || 'Always';
  const { podFailurePolicy } = spec.value;
  const allowed = podFailurePolicy ? ['Never'] : ['Never', 'OnFailure'];
  return fault(
    !allowed.includes(policy) && pod?.get('restartPolicy'),
    `the pods of a Job${podFailurePolicy ? ' with a `podFailurePolicy`' : ''} cannot have \`restartPolicy: ${policy}\``,
    `set \`restartPolicy\` to ${listed(allowed, 'or')}`,
  );
}

function* servingFaults(template: Field<PodTemplateSpec>): Iterable<Finding> {
  const [policy, deadline] = [
    template.get('spec').get('restartPolicy'),
    template.get('spec').get('activeDeadlineSeconds'),
  ];
  const refusal = `the pods of a ${template.manifest.kind} cannot have`;
  const help = 'remove it, or use a Job for pods that are to end';
  if (policy.value && policy.value !== 'Always')
    yield { at: policy, message: `${refusal} \`restartPolicy: ${policy.value}\``, help };
  yield* fault(deadline.present(), `${refusal} \`activeDeadlineSeconds\``, help);
}
