import { rayClustersOf } from '../../kuberay/cluster';
import { formatQuantity, UNIT } from '../../model/quantity';
import { isGpuResource, parseResources } from '../../model/resources';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

const LEAST_MEMORY = 4n * 1024n ** 3n * UNIT;
/** Less than this is a slip of the unit, which has its own rule. */
const SLIP = 1024n ** 2n * UNIT;

export const smallGpuWorker = defineRule({
  id: 'small-gpu-worker',
  severity: 'warning',
  stage: 'advice',
  summary: 'A Ray worker with a GPU has less than 4 GiB of memory.',
  explanation: `Ray sets 30% of a worker's memory aside for its object store, and the CUDA libraries take a gigabyte or
more before any model is loaded. Such a worker starts, but its first real task is likely to be \`OOMKilled\`, or stopped
by Ray's memory monitor. This is the container's memory, not the GPU's.`,
  example: () => ({
    bad: [rayCluster({ workers: { limits: { 'nvidia.com/gpu': 1, memory: '2Gi' } } })],
    good: [rayCluster({ workers: { limits: { 'nvidia.com/gpu': 1, memory: '16Gi' } } })],
  }),
  *check(scope) {
    for (const { name, container } of rayClustersOf(scope).flatMap(({ workers }) => workers)) {
      const limits = container.get('resources').get('limits');
      const amounts = parseResources(limits.value);
      const memory = amounts.get('memory') ?? LEAST_MEMORY;
      if (memory >= LEAST_MEMORY || memory < SLIP) continue;
      if (![...amounts].some(([resource, amount]) => amount > 0n && isGpuResource(resource))) continue;
      yield {
        at: limits.at('memory'),
        message: `\`${name}\` has a GPU and only ${formatQuantity(memory, 'memory')} of memory`,
        help: 'give it at least 4Gi, and as a rule no less than the memory of its GPUs',
      };
    }
  },
});
