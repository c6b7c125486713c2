import { defaultQueueNotes, queuedClustersOf } from '../../kueue/webhooks';
import { QUEUED, rayService } from '../examples';
import { defineRule } from '../rule';

export const queuedServiceNeverResumes = defineRule({
  id: 'queued-service-never-resumes',
  severity: 'warning',
  stage: 'queue',
  summary: 'A queued RayService has `upgradeStrategy.type: None`, which can leave it suspended.',
  explanation: `KubeRay copies \`suspend\` to a RayService's cluster only when it creates that cluster, and Kueue
never resumes it. A queued RayService starts because admission changes its pod templates and KubeRay builds a new
cluster, which is what the strategy \`None\` turns off. This is read from the two operators' source, and has not been
seen on a cluster.`,
  example: () => {
    const objects = (type: string): object[] => [rayService({ metadata: QUEUED, spec: { upgradeStrategy: { type } } })];
    return { bad: objects('None'), good: objects('NewCluster') };
  },
  *check(scope) {
    for (const { manifest, service } of queuedClustersOf(scope)) {
      const at = service?.get('upgradeStrategy').get('type');
      if (at?.value !== 'None') continue;
      yield {
        at,
        message: `\`${manifest.name}\` may stay suspended after Kueue admits it, since it never builds a new cluster`,
        notes: defaultQueueNotes(manifest),
        help: 'use `NewCluster`, which is the default',
      };
    }
  },
});
