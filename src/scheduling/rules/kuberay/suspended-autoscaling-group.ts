import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const suspendedAutoscalingGroup = defineRule({
  id: 'suspended-autoscaling-group',
  severity: 'error',
  stage: 'object',
  summary: 'A worker group is suspended while the autoscaler is on.',
  explanation: `The autoscaler does not know that a group is suspended and would go on asking for its pods, so the
operator refuses the object. \`maxReplicas: 0\` keeps a group empty under autoscaling.`,
  example: () => ({
    bad: [rayCluster({ cluster: { enableInTreeAutoscaling: true }, workers: { group: { suspend: true } } })],
    good: [
      rayCluster({ cluster: { enableInTreeAutoscaling: true }, workers: { group: { replicas: 0, maxReplicas: 0 } } }),
    ],
  }),
  check: eachClusterSpec(({ autoscaling, workers }) =>
    workers.flatMap(({ name, spec }) =>
      fault(
        autoscaling && nonEmpty(spec.get('suspend')),
        `group \`${name}\` cannot be suspended under autoscaling`,
        'remove `suspend`, and set `maxReplicas: 0` to keep the group empty',
      ),
    ),
  ),
});
