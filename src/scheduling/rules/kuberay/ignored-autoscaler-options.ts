import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

export const ignoredAutoscalerOptions = defineRule({
  id: 'ignored-autoscaler-options',
  severity: 'warning',
  stage: 'advice',
  summary: 'A cluster configures an autoscaler that it does not switch on.',
  explanation: `Without \`enableInTreeAutoscaling: true\` no autoscaler runs. \`autoscalerOptions\` then do nothing,
and each group stays at its first size.`,
  example: () => ({
    bad: [rayCluster({ cluster: { autoscalerOptions: { idleTimeoutSeconds: 60 } } })],
    good: [rayCluster({ cluster: { autoscalerOptions: { idleTimeoutSeconds: 60 }, enableInTreeAutoscaling: true } })],
  }),
  check: eachCluster(({ spec, autoscaling }) =>
    fault(
      !autoscaling && nonEmpty(spec.get('autoscalerOptions')),
      '`autoscalerOptions` do nothing while autoscaling is off',
      'set `enableInTreeAutoscaling: true`, or remove them',
    ),
  ),
});
