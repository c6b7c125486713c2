import { authoredGroup } from '../../kuberay/authored';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

const PATH = ['scaleStrategy', 'workersToDelete'];

export const committedWorkersToDelete = defineRule({
  id: 'committed-workers-to-delete',
  severity: 'warning',
  stage: 'advice',
  summary: 'A manifest names pods in `workersToDelete`.',
  explanation: `The list is how the autoscaler tells the operator which workers to remove. Pod names are random, so a
committed list is stale at once, and each sync puts it back over what the autoscaler has written.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { scaleStrategy: { workersToDelete: ['demo-workers-worker-x7k2p'] } } } })],
    good: [rayCluster()],
  }),
  check: eachCluster(({ workers }) =>
    workers.flatMap((group) => {
      const at = nonEmpty(group.spec.at(...PATH));
      const authored = at && authoredGroup(group);
      return fault(
        authored && nonEmpty(authored.at(...PATH)) && at,
        `group \`${group.name}\` names pods in \`workersToDelete\``,
        'remove `scaleStrategy`',
      );
    }),
  ),
});
