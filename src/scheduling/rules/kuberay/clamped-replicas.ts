import { authoredGroup } from '../../kuberay/authored';
import { type RayWorkerGroup, UNBOUNDED_REPLICAS } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { counted } from '../../model/wording';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const clampedReplicas = defineRule({
  id: 'clamped-replicas',
  severity: 'warning',
  stage: 'advice',
  summary: 'The `replicas` of a group lie outside its `minReplicas` and `maxReplicas`.',
  explanation: `The operator keeps the number within the bounds, with or without autoscaling, and says nothing. The
group runs with another size than the manifest shows. Left out, \`replicas\` starts at \`minReplicas\`.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { replicas: 5, maxReplicas: 3 } } })],
    good: [rayCluster({ workers: { group: { replicas: 5, maxReplicas: 5 } } })],
  }),
  check: eachCluster(({ workers }) => workers.flatMap(clampFaults)),
});

function clampFaults(group: RayWorkerGroup): Finding[] {
  const { replicas = 0, minReplicas = 0, maxReplicas = UNBOUNDED_REPLICAS } = group.spec.value;
  const actual = Math.min(Math.max(replicas, minReplicas), maxReplicas);
  if (actual === replicas || minReplicas > maxReplicas) return [];
  if (replicas === 0 && !authoredGroup(group)?.at('replicas').present()) return [];
  const bound = actual < replicas ? 'maxReplicas' : 'minReplicas';
  return fault(
    group.spec.get('replicas'),
    `group \`${group.name}\` asks for ${counted(replicas, 'replica')}, and \`${bound}\` makes that ${actual}`,
    `set \`replicas: ${actual}\`, or change \`${bound}\``,
  );
}
