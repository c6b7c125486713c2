import type { RayJobSpec } from '../../../imports/types';
import { submissionModeOf } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { isAtLeast } from '../../model/versions';
import type { Target } from '../../options';
import { podTemplate, rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachJob, nonEmpty } from './checks';

/** A semantic version that is no pre-release. Its minor and patch numbers may be left out. */
const RELEASE = /^v?(\d+(?:\.\d+){0,2})(?:\+[\dA-Za-z.-]+)?$/;

export const invalidSubmitterJob = defineRule({
  id: 'invalid-submitter-job',
  severity: 'error',
  stage: 'pod',
  summary: 'The Job that submits a RayJob could not be created.',
  explanation: `In \`K8sJobMode\` the \`submitterPodTemplate\` goes into a batch Job as written. It needs a container,
and \`restartPolicy\` \`Never\` or \`OnFailure\`, which has no default there. Otherwise the cluster starts and the
entrypoint is never submitted. Nor does the operator build a submitter for a job with \`metadata\` unless \`rayVersion\`
is a release from 2.6.0 on; KubeRay 1.7 also lets it be absent.`,
  example: () => ({
    bad: [rayJob({ spec: { submitterPodTemplate: podTemplate() } })],
    good: [rayJob({ spec: { submitterPodTemplate: podTemplate({ pod: { restartPolicy: 'Never' } }) } })],
  }),
  check: eachJob(function* (job, target) {
    const mode = submissionModeOf(job);
    if (mode === 'K8sJobMode' || (mode === 'SidecarMode' && target.kuberayAtLeast('1.5')))
      yield* metadataFaults(job, target);
    if (mode !== 'K8sJobMode') return;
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

function metadataFaults(job: Field<RayJobSpec>, target: Target): Finding[] {
  const at = job.get('rayClusterSpec').present()?.get('rayVersion');
  if (!at || !nonEmpty(job.get('metadata')) || (!at.value && target.kuberayAtLeast('1.7'))) return [];
  const release = RELEASE.exec(at.value ?? '')?.[1];
  return fault(
    !isAtLeast(release && `${release}.0`, '2.6') && at,
    `a job with \`metadata\` needs a release from 2.6.0 on in \`rayVersion\`, which is ${at.value ? `\`${at.value}\`` : 'not set'}`,
    'state a release such as `2.56.0`, or remove `metadata`',
  );
}
