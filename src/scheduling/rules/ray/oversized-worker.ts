import { inventoryOf } from '../../inventory';
import { describeGroup, rayClustersOf } from '../../kuberay/cluster';
import { containerRequests } from '../../kubernetes/requests';
import { formatQuantity, UNIT } from '../../model/quantity';
import { defineRule } from '../rule';
import { workersExample } from './shared';

const LARGE_WORKER = 100_000_000_000n * UNIT;

export const oversizedWorker = defineRule({
  id: 'oversized-worker',
  severity: 'warning',
  stage: 'advice',
  summary: 'A worker asks for more than 100 GB of memory, and no node pool is known to have that much.',
  explanation: `Many clusters have no node that large, and the pod would stay Pending. Describe the node pools, and the
question is answered by proof instead of this warning.`,
  example: () => workersExample({ limits: { cpu: '16', memory: '128Gi' } }, { limits: { cpu: '16', memory: '64Gi' } }),
  *check(scope) {
    // Pools with an error are described all the same.
    if (inventoryOf(scope).known || scope.refused('Node', 'NodePool', 'KarpenterNodePool').length > 0) return;
    for (const group of rayClustersOf(scope).flatMap(({ workers }) => workers)) {
      const memory = containerRequests(group.container.value ?? {}).get('memory') ?? 0n;
      if (memory <= LARGE_WORKER) continue;
      yield {
        at: group.container.at('resources'),
        message: `each worker of ${describeGroup(group)} asks for ${formatQuantity(memory, 'memory')}, which few nodes have`,
        help: 'describe the node pools beside it, or use more and smaller workers',
      };
    }
  },
});
