import { PRIORITY_CLASS_LABEL } from '../../kueue/queue-name';
import { object, QUEUED, rayCluster } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { standardQueue } from './examples';

export const missingWorkloadPriorityClass = defineAdmissionRule({
  id: 'missing-workload-priority-class',
  severity: 'error',
  summary: 'A queued workload names a priority class that does not exist.',
  explanation: `The label \`kueue.x-k8s.io/priority-class\` names a WorkloadPriorityClass. Without that class Kueue
creates no Workload, so the job stays suspended and shows in no queue. A pod's \`priorityClassName\` names a
PriorityClass, which is another kind and may be declared elsewhere: it gets a warning only when the name is that of a
WorkloadPriorityClass.`,
  example: () => {
    const labels = { ...QUEUED.labels, [PRIORITY_CLASS_LABEL]: 'urgent' };
    const objects = [...standardQueue(), rayCluster({ metadata: { labels } })];
    return {
      bad: objects,
      good: [object('kueue.x-k8s.io/v1beta2', 'WorkloadPriorityClass', 'urgent', { value: 100 }), ...objects],
    };
  },
});
