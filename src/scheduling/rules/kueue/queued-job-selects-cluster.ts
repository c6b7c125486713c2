import { rayJobsOf, selectsCluster } from '../../kuberay/cluster';
import { QUEUE_LABEL, queueNameFor } from '../../kueue/queue-name';
import { defaultQueueNotes } from '../../kueue/webhooks';
import { QUEUED, rayJob } from '../examples';
import { defineRule } from '../rule';

export const queuedJobSelectsCluster = defineRule({
  id: 'queued-job-selects-cluster',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued RayJob uses `clusterSelector`.',
  explanation: `With a \`rayClusterSpec\` beside the selector, Kueue's webhook refuses the job. With the selector
alone Kueue suspends the job and then ignores it, and KubeRay fails a suspended job that selects a cluster. Queue the
RayCluster instead. In a namespace with a LocalQueue named \`default\` this happens to unlabelled jobs too.`,
  example: () => {
    const objects = (metadata: Record<string, unknown>): object[] => [
      rayJob({
        metadata,
        spec: {
          clusterSelector: { 'ray.io/cluster': 'shared' },
          rayClusterSpec: undefined,
          shutdownAfterJobFinishes: undefined,
        },
      }),
    ];
    return { bad: objects(QUEUED), good: objects({}) };
  },
  *check(scope) {
    for (const job of rayJobsOf(scope).filter((each) => selectsCluster(each))) {
      const { manifest } = job;
      const label = manifest.type === 'RayJob' ? manifest.label(QUEUE_LABEL) : undefined;
      if (queueNameFor(manifest, label, scope) === undefined) continue;
      yield {
        at: job.get('clusterSelector'),
        message: `\`${manifest.name}\` is queued, so it cannot run on a cluster that it selects`,
        notes: defaultQueueNotes(manifest),
        help: label
          ? 'remove the queue label and queue the RayCluster, or remove `clusterSelector` and give it a `rayClusterSpec`'
          : 'give it a `rayClusterSpec` in place of `clusterSelector`, or move it to a namespace with no default queue',
      };
    }
  },
});
