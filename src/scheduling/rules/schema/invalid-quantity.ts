import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const invalidQuantity = defineWalkRule({
  id: 'invalid-quantity',
  summary: 'An amount of CPU, memory or another resource is not a Kubernetes quantity.',
  explanation:
    'A quantity is a number with an optional suffix: `m`, `k`, `M`, `G` and `T` count in thousands, and `Ki`, ' +
    '`Mi`, `Gi` and `Ti` in 1024s. There is no `GB`. A fractional exponent, as in `1e1.5`, passes a ' +
    "CRD's pattern, but the operator cannot decode the object.",
  example: () => ({
    bad: [rayCluster({ workers: { limits: { memory: '8GB' } } })],
    good: [rayCluster({ workers: { limits: { memory: '8Gi' } } })],
  }),
});
