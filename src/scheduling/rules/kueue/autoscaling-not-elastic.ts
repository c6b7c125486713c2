import { ELASTIC_ANNOTATION, isElastic, kueueAnnotation } from '../../kueue/queue-name';
import { defaultQueueNotes, queuedClustersOf } from '../../kueue/webhooks';
import type { Field } from '../../model/field';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';

export const autoscalingNotElastic = defineRule({
  id: 'autoscaling-not-elastic',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued Ray cluster autoscales without being marked as an elastic job.',
  explanation: `Kueue reserves quota for a fixed size, so its webhook refuses \`enableInTreeAutoscaling\` unless the
object itself has the annotation \`kueue.x-k8s.io/elastic-job\` with exactly the value \`"true"\`. An elastic job is
admitted at its present \`replicas\`, and each scale-up is admitted on its own, in the flavors that it already has.`,
  example: () => {
    const objects = (annotations: object): object[] => [
      rayCluster({ metadata: { ...QUEUED, annotations }, cluster: { enableInTreeAutoscaling: true } }),
    ];
    return { bad: objects({}), good: objects({ [ELASTIC_ANNOTATION]: 'true' }) };
  },
  *check(scope) {
    for (const { manifest, spec, autoscaling, workload } of queuedClustersOf(scope)) {
      if (!autoscaling || isElastic(workload, scope)) continue;
      const annotation = kueueAnnotation(workload, ELASTIC_ANNOTATION);
      yield {
        at: spec.get('enableInTreeAutoscaling'),
        message: `\`${manifest.name}\` autoscales under a queue, but is not an elastic job`,
        notes: [...defaultQueueNotes(manifest), ...nearMisses(annotation)],
        help: helpFor(annotation),
      };
    }
  },
});

function nearMisses({ value, manifest }: Field<string | undefined>): string[] {
  if (value === 'true') return ['the feature gate `ElasticJobsViaWorkloadSlices` is off'];
  if (value !== undefined) return [`the annotation is \`${value}\`, and only \`true\` counts`];
  return manifest.label(ELASTIC_ANNOTATION) ? ['it has the key as a label, and Kueue reads only the annotation'] : [];
}

function helpFor({ value, manifest }: Field<string | undefined>): string {
  if (value === 'true') return 'turn the gate on, or autoscaling off';
  if (manifest.type === 'RayCronJob') return 'turn autoscaling off: a RayCronJob cannot annotate its RayJobs';
  return `annotate the ${manifest.kind} with \`${ELASTIC_ANNOTATION}: "true"\`, or turn autoscaling off`;
}
