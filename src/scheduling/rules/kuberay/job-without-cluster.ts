import { jobSpecOf, selectsCluster } from '../../kuberay/cluster';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const jobWithoutCluster = defineRule({
  id: 'job-without-cluster',
  severity: 'error',
  stage: 'object',
  summary: 'A RayJob neither describes a cluster nor names one.',
  explanation: `A job needs a \`rayClusterSpec\`, or a \`clusterSelector\` whose key \`ray.io/cluster\` holds the name
of a RayCluster. That map is no label selector: the operator reads no other key, and fails a job that lacks this one.`,
  example: () => ({
    bad: [
      rayJob({
        spec: { rayClusterSpec: undefined, shutdownAfterJobFinishes: undefined, clusterSelector: { team: 'ml' } },
      }),
    ],
    good: [
      rayJob({
        spec: {
          rayClusterSpec: undefined,
          shutdownAfterJobFinishes: undefined,
          clusterSelector: { 'ray.io/cluster': 'shared' },
        },
      }),
    ],
  }),
  *check(scope) {
    for (const manifest of scope.all('RayJob', 'RayCronJob')) {
      const job = jobSpecOf(manifest);
      if (job && selectsCluster(job)) {
        const at = job.get('clusterSelector');
        yield* fault(
          !at.value?.['ray.io/cluster'] && at,
          '`clusterSelector` names no cluster',
          'set its key `ray.io/cluster` to the name of a RayCluster',
        );
      } else if (job ? !job.value.rayClusterSpec : manifest.type === 'RayJob') {
        yield* fault(
          job ?? manifest.root.at('spec'),
          'the job has no cluster to run on',
          'add a `rayClusterSpec` or a `clusterSelector`',
        );
      }
    }
  },
});
