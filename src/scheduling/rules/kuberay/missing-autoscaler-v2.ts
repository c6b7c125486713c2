import { envOf } from '../../kuberay/cluster';
import { AUTOSCALER_V2_ENV, hasAutoscalerV2Env, hasAutoscalerV2Field } from '../../kuberay/features';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const missingAutoscalerV2 = defineRule({
  id: 'missing-autoscaler-v2',
  severity: 'error',
  stage: 'object',
  summary: 'A group uses a setting of autoscaler v2, and the manifest does not select v2.',
  explanation: `The operator refuses a group's \`idleTimeoutSeconds\` (from KubeRay 1.6) and a \`priority\` other than
0 unless \`autoscalerOptions.version\` is \`v2\`, or the head sets \`RAY_enable_autoscaler_v2\` to \`1\` or \`true\`.
It does not matter which autoscaler that Ray release would choose by itself.`,
  example: () => ({
    bad: [rayCluster({ cluster: { enableInTreeAutoscaling: true }, workers: { group: { idleTimeoutSeconds: 300 } } })],
    good: [
      rayCluster({
        cluster: { enableInTreeAutoscaling: true, autoscalerOptions: { version: 'v2' } },
        workers: { group: { idleTimeoutSeconds: 300 } },
      }),
    ],
  }),
  check: eachClusterSpec(function* (cluster, target) {
    if (!target.kuberayAtLeast('1.6') || hasAutoscalerV2Field(cluster) || hasAutoscalerV2Env(cluster)) return;
    const variable = envOf(cluster.head, AUTOSCALER_V2_ENV);
    const notes = variable
      ? [`the head's \`${AUTOSCALER_V2_ENV}\` is \`${variable.value.value ?? ''}\`, not \`1\` or \`true\``]
      : [];
    for (const { name, spec } of cluster.workers) {
      const settings = {
        idleTimeoutSeconds: spec.get('idleTimeoutSeconds').present(),
        priority: nonEmpty(spec.get('priority')),
      };
      for (const [key, at] of Object.entries(settings)) {
        if (!at) continue;
        const help = `set \`autoscalerOptions.version: v2\`, or remove \`${key}\``;
        yield { at, message: `the \`${key}\` of group \`${name}\` needs autoscaler v2`, notes, help };
      }
    }
  }),
});
