import { selectsCluster } from '../../kuberay/cluster';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob } from './checks';

export const unsupportedJobRetry = defineRule({
  id: 'unsupported-job-retry',
  severity: 'error',
  stage: 'object',
  summary: 'A RayJob has a `backoffLimit`, but cannot be retried.',
  explanation: `A retry starts again on a new cluster. The operator refuses a positive \`backoffLimit\` in
\`InteractiveMode\`, where it does not submit the job, and from KubeRay 1.6 with a \`clusterSelector\`, where it does
not own the cluster.`,
  example: () => ({
    bad: [rayJob({ spec: { submissionMode: 'InteractiveMode', entrypoint: undefined, backoffLimit: 2 } })],
    good: [rayJob({ spec: { backoffLimit: 2 } })],
  }),
  check: eachJob((job, target) => {
    const at = (job.value.backoffLimit ?? 0) > 0 && job.get('backoffLimit');
    const help = 'remove `backoffLimit`';
    return job.value.submissionMode === 'InteractiveMode'
      ? fault(at, 'a job in `InteractiveMode` cannot be retried', help)
      : fault(
          selectsCluster(job) && target.kuberayAtLeast('1.6') && at,
          'a job with a `clusterSelector` cannot be retried',
          help,
        );
  }),
});
