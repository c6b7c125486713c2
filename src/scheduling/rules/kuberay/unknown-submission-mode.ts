import { submissionModeOf } from '../../kuberay/cluster';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob } from './checks';

export const unknownSubmissionMode = defineRule({
  id: 'unknown-submission-mode',
  severity: 'warning',
  stage: 'advice',
  summary: 'The `submissionMode` of a RayJob is not one that KubeRay knows.',
  explanation: `Neither the schema nor the operator checks the value. The cluster starts, and the job is never
submitted. The modes are \`K8sJobMode\`, \`HTTPMode\`, \`InteractiveMode\` and, from KubeRay 1.5, \`SidecarMode\`.`,
  example: () => ({
    bad: [rayJob({ spec: { submissionMode: 'HttpMode' } })],
    good: [rayJob({ spec: { submissionMode: 'HTTPMode' } })],
  }),
  check: eachJob((job, target) => {
    const mode = submissionModeOf(job);
    const modes = [
      'K8sJobMode',
      'HTTPMode',
      'InteractiveMode',
      ...(target.kuberayAtLeast('1.5') ? ['SidecarMode'] : []),
    ];
    if (modes.includes(mode)) return [];
    return fault(
      job.get('submissionMode'),
      `KubeRay ${target.kuberayVersion} has no submission mode \`${mode}\``,
      didYouMean(mode, modes) ?? `use ${listed(modes, 'or')}`,
    );
  }),
});
