import { defineAdmissionRule } from './admission-rule';
import { admissionCheck, checkedBy, queuedCluster, standardQueue } from './examples';

export const missingAdmissionCheck = defineAdmissionRule({
  id: 'missing-admission-check',
  severity: 'error',
  summary: 'A ClusterQueue lists an AdmissionCheck that does not exist.',
  explanation: `The ClusterQueue is inactive, with the reason \`AdmissionCheckNotFound\`, even if the check is meant
for only some of its flavors. When no workload in view uses the queue, this is a warning.`,
  example: () => {
    const objects = [...standardQueue(checkedBy('budget')), queuedCluster()];
    return { bad: objects, good: [admissionCheck('budget', 'example.com/budget'), ...objects] };
  },
});
