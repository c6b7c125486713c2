import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const admissionClash = defineAdmissionRule({
  id: 'admission-clash',
  severity: 'error',
  summary: 'A pod template sets a label or annotation that Kueue writes on admission.',
  explanation: `Admission labels each pod template with its pod set and its queues, and annotates it with its
Workload. Where the template already has another value, Kueue fails the Workload for good. It usually comes from
copying a template out of a job that was running.`,
  example: () => {
    const objects = (labels: object): object[] => [
      ...standardQueue(),
      queuedCluster({ workers: { metadata: { labels } } }),
    ];
    return { bad: objects({ 'kueue.x-k8s.io/local-queue-name': 'other' }), good: objects({}) };
  },
});
