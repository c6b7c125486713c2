import { defaultQueueNotes, queuedClustersOf } from '../../kueue/webhooks';
import { QUEUED, rayJob } from '../examples';
import { defineRule } from '../rule';

export const queuedJobKeepsCluster = defineRule({
  id: 'queued-job-keeps-cluster',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued RayJob does not set `shutdownAfterJobFinishes`.',
  explanation: `Kueue gives the quota back when the job ends, so its webhook refuses a RayJob whose cluster would
live on. The field defaults to false, and a \`deletionStrategy\` does not stand in for it.`,
  example: () => {
    const objects = (shutdownAfterJobFinishes: boolean): object[] => [
      rayJob({ metadata: QUEUED, spec: { shutdownAfterJobFinishes } }),
    ];
    return { bad: objects(false), good: objects(true) };
  },
  *check(scope) {
    for (const { manifest, job } of queuedClustersOf(scope)) {
      if (job === undefined || job.value.shutdownAfterJobFinishes) continue;
      yield {
        at: job.get('shutdownAfterJobFinishes'),
        message: `\`${manifest.name}\` is queued, so it must delete its cluster when it finishes`,
        notes: defaultQueueNotes(manifest),
        help: 'set `shutdownAfterJobFinishes: true`',
      };
    }
  },
});
