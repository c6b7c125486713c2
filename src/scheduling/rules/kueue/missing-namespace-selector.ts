import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const missingNamespaceSelector = defineAdmissionRule({
  id: 'missing-namespace-selector',
  severity: 'error',
  summary: 'A ClusterQueue has no `namespaceSelector`, so it accepts no namespace.',
  explanation: `An absent or null \`namespaceSelector\` matches nothing, and \`{}\` matches everything. Workloads
wait with the message "workload namespace doesn't match ClusterQueue selector". A template or serializer that drops
empty maps turns the one into the other. When no workload in view uses the queue, this is a warning.`,
  example: () => ({
    bad: [...standardQueue({ namespaceSelector: undefined }), queuedCluster()],
    good: [...standardQueue(), queuedCluster()],
  }),
});
