import { submissionModeOf } from '../../kuberay/cluster';
import { podTemplate, rayJob } from '../examples';
import { defineRule } from '../rule';
import { below, eachJob, fault } from './checks';

export const invalidSubmitterJob = defineRule({
  id: 'invalid-submitter-job',
  severity: 'error',
  stage: 'pod',
  summary: 'The Job that submits a RayJob could not be created.',
  explanation: `In \`K8sJobMode\` the \`submitterPodTemplate\` goes into a batch Job as written. It needs a container,
and \`restartPolicy\` \`Never\` or \`OnFailure\`, which has no default there. Otherwise the cluster starts and the
entrypoint is never submitted.`,
  example: () => ({
    bad: [rayJob({ spec: { submitterPodTemplate: podTemplate() } })],
    good: [rayJob({ spec: { submitterPodTemplate: podTemplate({ pod: { restartPolicy: 'Never' } }) } })],
  }),
  check: eachJob(function* (job) {
    if (submissionModeOf(job) !== 'K8sJobMode') return;
    yield* fault(
      below(job.get('submitterConfig').get('backoffLimit'), 0),
      "the submitter's `backoffLimit` is negative",
      'use 0 or more',
    );
    if (!job.value.submitterPodTemplate) return;
    const pod = job.get('submitterPodTemplate').get('spec');
    const { containers = [], restartPolicy = '' } = pod.value ?? {};
    yield* containers.length === 0
      ? fault(
          pod.get('containers'),
          'the submitter has no container',
          'add one with a Ray image, or remove `submitterPodTemplate`',
        )
      : fault(
          !['Never', 'OnFailure'].includes(restartPolicy) && pod.get('restartPolicy'),
          'the submitter needs `restartPolicy` `Never` or `OnFailure`',
          'set `restartPolicy: Never`',
        );
  }),
});
