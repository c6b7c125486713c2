import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob } from './checks';

export const ttlWithoutShutdown = defineRule({
  id: 'ttl-without-shutdown',
  severity: 'error',
  stage: 'object',
  summary: 'A RayJob has `ttlSecondsAfterFinished` without `shutdownAfterJobFinishes`.',
  explanation: `The field delays the shutdown of the cluster, and does not ask for one as it does in a batch Job. The
operator fails a job that has the delay without the shutdown. With \`deletionRules\`, each rule has its own
\`ttlSeconds\`.`,
  example: () => ({
    bad: [rayJob({ spec: { ttlSecondsAfterFinished: 60, shutdownAfterJobFinishes: undefined } })],
    good: [rayJob({ spec: { ttlSecondsAfterFinished: 60 } })],
  }),
  check: eachJob((job) => {
    const { ttlSecondsAfterFinished = 0, shutdownAfterJobFinishes, deletionStrategy } = job.value;
    return fault(
      ttlSecondsAfterFinished > 0 && !shutdownAfterJobFinishes && job.get('ttlSecondsAfterFinished'),
      '`ttlSecondsAfterFinished` needs `shutdownAfterJobFinishes`',
      deletionStrategy?.deletionRules
        ? 'remove it, and set `ttlSeconds` in the deletion rules'
        : 'set `shutdownAfterJobFinishes: true`',
    );
  }),
});
