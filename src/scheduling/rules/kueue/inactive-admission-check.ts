import { defineAdmissionRule } from './admission-rule';
import { admissionCheck, checkedBy, queuedCluster, standardQueue } from './examples';

export const inactiveAdmissionCheck = defineAdmissionRule({
  id: 'inactive-admission-check',
  severity: 'error',
  summary: 'An AdmissionCheck of a ClusterQueue is not active, or is unlikely to become so.',
  explanation: `A ClusterQueue admits nothing until the controller of each of its checks has marked that check
\`Active\`. An exported check whose status says that it is not active is an error once a workload waits on it. A check
with no status is not reported, unless it is a provisioning check whose \`parameters\` name no ProvisioningRequestConfig
in view, which is a warning.`,
  example: () => {
    const objects = (status: string): object[] => {
      const active = {
        type: 'Active',
        status,
        reason: 'Checked',
        message: '',
        lastTransitionTime: '2026-01-01T00:00:00Z',
      };
      const check = { ...admissionCheck('budget', 'example.com/budget'), status: { conditions: [active] } };
      return [check, ...standardQueue(checkedBy('budget')), queuedCluster()];
    };
    return { bad: objects('False'), good: objects('True') };
  },
});
