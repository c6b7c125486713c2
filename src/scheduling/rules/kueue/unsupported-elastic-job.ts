import { isManagedByMultiKueue } from '../../kuberay/features';
import { MULTIKUEUE_CONTROLLER } from '../../kueue/cluster-queue';
import { ELASTIC_ANNOTATION, isElastic, kueueAnnotation } from '../../kueue/queue-name';
import { queuedClustersOf, webhookWorkloadsOf } from '../../kueue/webhooks';
import { listed } from '../../model/wording';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';

const ELASTIC_KINDS = ['Job', 'RayCluster', 'RayJob', 'RayService'];

export const unsupportedElasticJob = defineRule({
  id: 'unsupported-elastic-job',
  severity: 'error',
  stage: 'pod',
  summary: 'A workload is marked as elastic where Kueue does not support that.',
  explanation: `Kueue's webhook takes \`kueue.x-k8s.io/elastic-job: "true"\` only on a Job, RayCluster, RayJob or
RayService, with or without a queue. It also refuses an elastic RayCluster that autoscales while MultiKueue manages
it.`,
  example: () => {
    const objects = (managedBy?: string): object[] => [
      rayCluster({
        metadata: { ...QUEUED, annotations: { [ELASTIC_ANNOTATION]: 'true' } },
        cluster: { enableInTreeAutoscaling: true, managedBy },
      }),
    ];
    return { bad: objects(MULTIKUEUE_CONTROLLER), good: objects() };
  },
  *check(scope) {
    for (const workload of webhookWorkloadsOf(scope)) {
      const kind = workload.manifest.type === 'CronJob' ? 'Job' : workload.manifest.kind;
      if (ELASTIC_KINDS.includes(kind) || !isElastic(workload, scope)) continue;
      yield {
        at: kueueAnnotation(workload, ELASTIC_ANNOTATION),
        message: `a ${kind} cannot be an elastic job`,
        help: `remove the annotation: it is only for ${listed(ELASTIC_KINDS)}`,
      };
    }
    for (const { manifest, spec, autoscaling, workload } of queuedClustersOf(scope)) {
      if (
        manifest.type !== 'RayCluster' ||
        !autoscaling ||
        !isManagedByMultiKueue(manifest) ||
        !isElastic(workload, scope)
      )
        continue;
      yield {
        at: spec.get('enableInTreeAutoscaling'),
        message: 'a RayCluster that MultiKueue manages cannot autoscale',
        help: 'turn autoscaling off and scale it through `replicas`, or remove `managedBy`',
      };
    }
  },
});
