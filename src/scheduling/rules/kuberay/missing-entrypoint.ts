import { submissionModeOf } from '../../kuberay/cluster';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

export const missingEntrypoint = defineRule({
  id: 'missing-entrypoint',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayJob has nothing to run.',
  explanation: `The operator does not check \`entrypoint\`. The cluster starts, and the submission then fails. Only
\`InteractiveMode\`, or a submitter with a \`command\` of its own, does without one.`,
  example: () => ({ bad: [rayJob({ spec: { entrypoint: undefined } })], good: [rayJob()] }),
  check: eachJob((job) => {
    const mode = submissionModeOf(job);
    const hasOwnCommand =
      mode === 'K8sJobMode' && nonEmpty(job.at('submitterPodTemplate', 'spec', 'containers', 0, 'command'));
    if (mode === 'InteractiveMode' || hasOwnCommand || job.value.entrypoint?.trim()) return [];
    return fault(
      job.get('entrypoint'),
      'the job has no `entrypoint`',
      'set one, or use `submissionMode: InteractiveMode` and submit the job yourself',
    );
  }),
});
