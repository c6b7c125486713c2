import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const insufficientQuota = defineAdmissionRule({
  id: 'insufficient-quota',
  severity: 'error',
  summary: 'A workload needs more than its ClusterQueue could ever give it.',
  explanation: `The most that a queue can get is its nominal quota and what its cohort lends, within every borrowing
and lending limit. Priority and preemption never raise that. A workload is admitted whole, and each pod set takes all
its resources of one resource group from one flavor. The totals include a Ray head with its autoscaler, a RayJob's
submitter, and the \`replicas\` of a suspended group. Kueue's greedy choice of flavors and its retries are replayed,
and the Workload that fails them says "insufficient quota for ... in flavor". Replicas that are queued one by one and
never finish must all fit at once.`,
  example: () => {
    const objects = (replicas: number): object[] => [
      ...standardQueue(),
      queuedCluster({ workers: { group: { replicas } } }),
    ];
    return { bad: objects(8), good: objects(7) };
  },
});
