import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachClusterSpec, unprovenIf } from './checks';

export const negativeIdleTimeout = defineRule({
  id: 'negative-idle-timeout',
  severity: 'error',
  stage: 'object',
  summary: 'An `idleTimeoutSeconds` is negative.',
  explanation: `From KubeRay 1.6 the operator refuses a negative idle timeout, in \`autoscalerOptions\` or in a worker
group. No value means "never": to keep workers, raise \`minReplicas\`.`,
  example: () => ({
    bad: [rayCluster({ cluster: { enableInTreeAutoscaling: true, autoscalerOptions: { idleTimeoutSeconds: -1 } } })],
    good: [rayCluster({ cluster: { enableInTreeAutoscaling: true, autoscalerOptions: { idleTimeoutSeconds: 600 } } })],
  }),
  check: eachClusterSpec(({ spec, workers }, target) => {
    const timeouts = [
      spec.get('autoscalerOptions').get('idleTimeoutSeconds'),
      ...workers.map((group) => group.spec.get('idleTimeoutSeconds')),
    ];
    const help = 'use 0 or more; to keep idle workers, raise `minReplicas`';
    return unprovenIf(
      !target.kuberayAtLeast('1.6'),
      timeouts.flatMap((timeout) => fault(below(timeout, 0), '`idleTimeoutSeconds` is negative', help)),
    );
  }),
});
