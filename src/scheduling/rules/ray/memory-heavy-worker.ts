import { describeGroup, rayClustersOf } from '../../kuberay/cluster';
import { containerRequests } from '../../kubernetes/requests';
import { formatQuantity } from '../../model/quantity';
import { defineRule } from '../rule';
import { workersExample } from './shared';

const MOST_BYTES_FOR_A_CPU = 16n * 2n ** 30n;

export const memoryHeavyWorker = defineRule({
  id: 'memory-heavy-worker',
  severity: 'warning',
  stage: 'advice',
  summary: 'A worker asks for more than 16 GiB of memory for each CPU.',
  explanation: `Common machines have 2 to 8 GiB for each CPU. Such a worker uses up a node's memory and strands its CPUs, and
the ratio is often a slip in a unit.`,
  example: () => workersExample({ limits: { cpu: '1', memory: '32Gi' } }, { limits: { cpu: '4', memory: '32Gi' } }),
  *check(scope) {
    for (const group of rayClustersOf(scope).flatMap(({ workers }) => workers)) {
      const requests = containerRequests(group.container.value ?? {});
      const [cpu = 0n, memory = 0n] = [requests.get('cpu'), requests.get('memory')];
      if (cpu === 0n || memory <= cpu * MOST_BYTES_FOR_A_CPU) continue;
      const asked = `memory ${formatQuantity(memory, 'memory')} with cpu ${formatQuantity(cpu, 'cpu')}`;
      yield {
        at: group.container.at('resources'),
        message: `${describeGroup(group)} asks for ${asked}, which is over 16Gi for each CPU`,
        help: 'ask for more CPUs, or less memory',
      };
    }
  },
});
