import { selectsCluster } from '../../kuberay/cluster';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

export const unsuspendableJob = defineRule({
  id: 'unsuspendable-job',
  severity: 'error',
  stage: 'object',
  summary: 'A RayJob is suspended, but its cluster is not one that it may delete.',
  explanation: `Suspending a job deletes its cluster. So the operator refuses \`suspend: true\` without
\`shutdownAfterJobFinishes: true\`, and on a job that selects an existing cluster.`,
  example: () => ({
    bad: [rayJob({ spec: { suspend: true, shutdownAfterJobFinishes: false } })],
    good: [rayJob({ spec: { suspend: true } })],
  }),
  check: eachJob((job) => {
    const at = nonEmpty(job.get('suspend'));
    return selectsCluster(job)
      ? fault(
          at,
          'a job with a `clusterSelector` cannot be suspended',
          'remove `suspend`, or give the job a cluster of its own',
        )
      : fault(
          !job.value.shutdownAfterJobFinishes && at,
          '`suspend` needs `shutdownAfterJobFinishes`',
          'set `shutdownAfterJobFinishes: true`',
        );
  }),
});
