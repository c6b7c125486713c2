import { rayCronJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const leakedCronClusters = defineRule({
  id: 'leaked-cron-clusters',
  severity: 'warning',
  stage: 'advice',
  summary: 'Each run of a RayCronJob leaves its cluster running.',
  explanation: `A RayJob keeps its cluster unless it is told otherwise, and a RayCronJob has no history limit or
concurrency policy. Every run therefore adds a cluster, until nodes or quota run out.`,
  example: () => ({
    bad: [rayCronJob({ spec: { jobTemplate: { shutdownAfterJobFinishes: undefined } } })],
    good: [rayCronJob()],
  }),
  check: eachCluster(({ manifest, job }) => {
    if (!job || manifest.type !== 'RayCronJob' || job.value.shutdownAfterJobFinishes || job.value.deletionStrategy)
      return [];
    return fault(
      job.get('shutdownAfterJobFinishes'),
      'every run leaves its cluster running',
      'set `shutdownAfterJobFinishes: true`, or a `deletionStrategy`',
    );
  }),
});
