import { type RayWorkerGroup, UNBOUNDED_REPLICAS } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachClusterSpec, unprovenIf } from './checks';

export const invalidReplicaBounds = defineRule({
  id: 'invalid-replica-bounds',
  severity: 'error',
  stage: 'object',
  summary: 'The `minReplicas` and `maxReplicas` of a group are negative or the wrong way round.',
  explanation: `From KubeRay 1.6 the operator refuses the object and creates no pod, not even the head. Earlier
releases accept it and let \`maxReplicas\` win, so there this is a warning.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { minReplicas: 4, maxReplicas: 1 } } })],
    good: [rayCluster({ workers: { group: { minReplicas: 1, maxReplicas: 4 } } })],
  }),
  check: eachClusterSpec(({ workers }, target) =>
    unprovenIf(!target.kuberayAtLeast('1.6'), workers.flatMap(boundFaults)),
  ),
});

function boundFaults({ name, spec }: RayWorkerGroup): Finding[] {
  const negative = (['minReplicas', 'maxReplicas'] as const).flatMap((key) =>
    fault(below(spec.get(key), 0), `group \`${name}\` has a negative \`${key}\``, 'use 0 or more, or leave it out'),
  );
  const { minReplicas = 0, maxReplicas = UNBOUNDED_REPLICAS } = spec.value;
  if (negative.length > 0 || minReplicas <= maxReplicas) return negative;
  return fault(
    spec.get('minReplicas'),
    `group \`${name}\` has \`minReplicas\` ${minReplicas}, above its \`maxReplicas\` ${maxReplicas}`,
    'lower `minReplicas` or raise `maxReplicas`',
  );
}
