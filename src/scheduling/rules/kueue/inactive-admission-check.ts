import { PROVISIONING_CONTROLLER } from '../../kueue/cluster-queue';
import { kueueObject } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { admissionCheck, checkedBy, standardQueue } from './examples';

export const inactiveAdmissionCheck = defineAdmissionRule({
  id: 'inactive-admission-check',
  severity: 'warning',
  summary: 'An AdmissionCheck of a ClusterQueue is unlikely to become active.',
  explanation: `A ClusterQueue admits nothing until the controller of each of its checks has marked that check
\`Active\`. A provisioning check becomes active only when its \`parameters\` name a ProvisioningRequestConfig that
exists. This rule also reports an exported check whose status says that it is not active. A check with no status is
not reported.`,
  example: () => {
    const kind = 'ProvisioningRequestConfig';
    const check = admissionCheck('nodes', PROVISIONING_CONTROLLER, {
      apiGroup: 'kueue.x-k8s.io',
      kind,
      name: 'queued',
    });
    const config = kueueObject(kind, 'queued', { provisioningClassName: 'queued-provisioning.gke.io' });
    const objects = [check, ...standardQueue(checkedBy('nodes'))];
    return { bad: objects, good: [config, ...objects] };
  },
});
