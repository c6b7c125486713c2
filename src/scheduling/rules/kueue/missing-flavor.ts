import { queue } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { flavor, queuedCluster, QUOTA } from './examples';

export const missingFlavor = defineAdmissionRule({
  id: 'missing-flavor',
  severity: 'error',
  summary: 'A ClusterQueue lists a flavor that has no ResourceFlavor.',
  explanation: `One missing flavor makes the whole ClusterQueue inactive, with the reason \`FlavorNotFound\`, even
for workloads that would fit its other flavors. A ResourceFlavor needs only a name. When no workload in view uses the
queue, this is a warning.`,
  example: () => ({
    bad: [...queue({ standard: QUOTA }), queuedCluster()],
    good: [flavor('standard'), ...queue({ standard: QUOTA }), queuedCluster()],
  }),
});
