import { kueueObject } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const missingClusterQueue = defineAdmissionRule({
  id: 'missing-cluster-queue',
  severity: 'error',
  summary: 'A LocalQueue leads to a ClusterQueue that does not exist.',
  explanation: `Kueue resolves no reference when an object is applied. The LocalQueue is accepted and stays inactive,
and its workloads stay suspended. When no workload in view uses the queue, this is a warning.`,
  example: () => ({
    bad: [kueueObject('LocalQueue', 'team', { clusterQueue: 'main' }), queuedCluster()],
    good: [...standardQueue(), queuedCluster()],
  }),
});
