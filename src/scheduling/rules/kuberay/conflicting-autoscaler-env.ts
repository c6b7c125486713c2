import { envOf } from '../../kuberay/cluster';
import { AUTOSCALER_V2_ENV, hasAutoscalerV2Env } from '../../kuberay/features';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

export const conflictingAutoscalerEnv = defineRule({
  id: 'conflicting-autoscaler-env',
  severity: 'error',
  stage: 'object',
  summary: '`RAY_enable_autoscaler_v2` on the head contradicts the cluster spec.',
  explanation: `The operator sets this variable itself from \`autoscalerOptions.version\`, and refuses a head that
also has it, whatever the value. From KubeRay 1.5 it also refuses a head that switches v2 on while
\`enableInTreeAutoscaling\` is off.`,
  example: () => ({
    bad: [rayCluster({ head: { container: { env: [{ name: AUTOSCALER_V2_ENV, value: '1' }] } } })],
    good: [rayCluster({ cluster: { enableInTreeAutoscaling: true, autoscalerOptions: { version: 'v2' } } })],
  }),
  check: eachClusterSpec((cluster, target) => {
    const at = envOf(cluster.head, AUTOSCALER_V2_ENV);
    return cluster.autoscaling
      ? fault(
          cluster.spec.value.autoscalerOptions?.version && at,
          `the head sets \`${AUTOSCALER_V2_ENV}\` next to \`autoscalerOptions.version\``,
          'remove the variable',
        )
      : fault(
          target.kuberayAtLeast('1.5') && hasAutoscalerV2Env(cluster) && at,
          'the head switches autoscaler v2 on, but autoscaling is off',
          'set `enableInTreeAutoscaling: true`, or remove the variable',
        );
  }),
});
