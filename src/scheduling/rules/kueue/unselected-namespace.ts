import { object } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const unselectedNamespace = defineAdmissionRule({
  id: 'unselected-namespace',
  severity: 'error',
  summary: "A ClusterQueue's `namespaceSelector` does not match the namespace of its LocalQueue.",
  explanation: `Kueue tests the selector against the labels of the Namespace at admission, and workloads wait with
the message "workload namespace doesn't match ClusterQueue selector". Of a Namespace that is not in view only the
label \`kubernetes.io/metadata.name\` is known, and a selector on any other is reported as not checked. When no
workload in view uses the queue, this is a warning.`,
  example: () => {
    const objects = (team: string): object[] => [
      object('v1', 'Namespace', 'default', { metadata: { labels: { team } } }),
      ...standardQueue({ namespaceSelector: { matchLabels: { team: 'ml' } } }),
      queuedCluster(),
    ];
    return { bad: objects('web'), good: objects('ml') };
  },
});
