import { QUEUE_LABEL } from '../../kueue/queue-name';
import { rayCluster } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { standardQueue } from './examples';

export const missingLocalQueue = defineAdmissionRule({
  id: 'missing-local-queue',
  severity: 'error',
  summary: 'A workload names a LocalQueue that its namespace does not have.',
  explanation: `The label \`kueue.x-k8s.io/queue-name\` names a LocalQueue in the workload's own namespace, never a
ClusterQueue. Nothing is refused when there is none: Kueue suspends the workload, and it waits for ever. Once any
LocalQueue is in view, the Kueue objects in view are taken to be the whole set-up, so check a workload together with
all its queues or with none.`,
  example: () => {
    const objects = (name: string): object[] => [
      ...standardQueue(),
      rayCluster({ metadata: { labels: { [QUEUE_LABEL]: name } } }),
    ];
    return { bad: objects('main'), good: objects('team') };
  },
});
