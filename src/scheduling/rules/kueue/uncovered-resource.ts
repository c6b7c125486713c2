import { queue } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { flavor, queuedCluster, QUOTA } from './examples';

export const uncoveredResource = defineAdmissionRule({
  id: 'uncovered-resource',
  severity: 'error',
  summary: 'A queued workload requests a resource that its ClusterQueue does not cover.',
  explanation: `Any request above zero for a resource that is not among the \`coveredResources\` blocks admission:
memory, \`ephemeral-storage\`, huge pages and network devices alike. The Workload says "resource ... unavailable in
ClusterQueue". Cover the resource, with a large quota if it is not meant to be limited. Turn this rule off if Kueue
is configured with \`excludeResourcePrefixes\` for it or with \`quotaCheckStrategy: IgnoreUndeclared\`.`,
  example: () => {
    const objects = (quota: Record<string, unknown>): object[] => [
      flavor('standard'),
      ...queue({ standard: quota }),
      queuedCluster(),
    ];
    return { bad: objects({ cpu: 8 }), good: objects(QUOTA) };
  },
});
