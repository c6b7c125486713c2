import { describeGroup, type RayClusterView, type RayGroup } from '../../kuberay/cluster';
import type { Target } from '../../options';
import { rayJob } from '../examples';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

export const restartingRayPod = defineRule({
  id: 'restarting-ray-pod',
  severity: 'error',
  stage: 'object',
  summary: 'A Ray pod has a `restartPolicy` other than `Never` where KubeRay needs that.',
  explanation: `Autoscaler v2 takes each pod for one Ray node, and a submitter sidecar must not submit twice. So the
operator refuses any other policy on all pods under \`autoscalerOptions.version: v2\`, and on the head in
\`SidecarMode\`. Left out, the policy is set for you.
Under an explicit \`v1\`, KubeRay 1.7 only warns of such a worker, and so does this rule.`,
  example: () => ({
    bad: [rayJob({ spec: { submissionMode: 'SidecarMode' }, head: { pod: { restartPolicy: 'Always' } } })],
    good: [rayJob({ spec: { submissionMode: 'SidecarMode' } })],
  }),
  check: eachClusterSpec(function* (cluster, target) {
    for (const group of cluster.groups) {
      const at = group.template.get('spec').get('restartPolicy');
      const feature = at.value && at.value !== 'Never' && featureInTheWay(cluster, group, target);
      if (!feature) continue;
      yield {
        at,
        message: `${describeGroup(group)} has \`restartPolicy: ${at.value}\`, and ${feature} needs \`Never\``,
        help: 'remove `restartPolicy`, or set it to `Never`',
        unproven: feature === 'autoscaler v1',
      };
    }
  }),
});

function featureInTheWay(
  { autoscaling, spec, job }: RayClusterView,
  { isHead }: RayGroup,
  target: Target,
): string | undefined {
  const version = autoscaling && spec.value.autoscalerOptions?.version;
  if (version === 'v2' || (version === 'v1' && !isHead && target.kuberayAtLeast('1.7'))) return `autoscaler ${version}`;
  const hasSidecar = isHead && job?.value.submissionMode === 'SidecarMode' && target.kuberayAtLeast('1.5');
  return hasSidecar ? '`SidecarMode`' : undefined;
}
