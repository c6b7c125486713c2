import { describeGroup } from '../../kuberay/cluster';
import { hasAutoscalerV2Field } from '../../kuberay/features';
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
\`SidecarMode\`. Left out, the policy is set for you.`,
  example: () => ({
    bad: [rayJob({ spec: { submissionMode: 'SidecarMode' }, head: { pod: { restartPolicy: 'Always' } } })],
    good: [rayJob({ spec: { submissionMode: 'SidecarMode' } })],
  }),
  check: eachClusterSpec(function* (cluster, target) {
    const isV2 = cluster.autoscaling && hasAutoscalerV2Field(cluster);
    const hasSidecar = target.kuberayAtLeast('1.5') && cluster.job?.value.submissionMode === 'SidecarMode';
    for (const group of cluster.groups.filter(({ isHead }) => isV2 || (isHead && hasSidecar))) {
      const at = group.template.get('spec').get('restartPolicy');
      if (!at.value || at.value === 'Never') continue;
      yield {
        at,
        message: `${describeGroup(group)} has \`restartPolicy: ${at.value}\`, which ${isV2 ? 'autoscaler v2' : '`SidecarMode`'} does not allow`,
        help: 'remove `restartPolicy`, or set it to `Never`',
      };
    }
  }),
});
