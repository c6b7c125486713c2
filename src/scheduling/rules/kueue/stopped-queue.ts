import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const stoppedQueue = defineAdmissionRule({
  id: 'stopped-queue',
  severity: 'error',
  summary: 'A workload goes to a queue that is stopped.',
  explanation: `A LocalQueue or ClusterQueue with \`stopPolicy: Hold\` or \`HoldAndDrain\` admits nothing, and nor
does a ClusterQueue that is being deleted. If the pause is meant, suppress this rule on the queue. A stopped queue that no
workload in view uses is not reported, and it still lends its quota to its cohort.`,
  example: () => {
    const objects = (stopPolicy: string): object[] => [...standardQueue({ stopPolicy }), queuedCluster()];
    return { bad: objects('Hold'), good: objects('None') };
  },
});
