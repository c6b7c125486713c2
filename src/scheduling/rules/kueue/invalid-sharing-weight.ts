import type { Field } from '../../model/field';
import { parseNanos, type QuantityValue } from '../../model/quantity';
import { defineRule } from '../rule';
import { clusterQueue } from './examples';

export const invalidSharingWeight = defineRule({
  id: 'invalid-sharing-weight',
  severity: 'error',
  stage: 'object',
  summary: 'A fair-sharing weight is negative or too small.',
  explanation: `Kueue's webhook takes a \`fairSharing.weight\` of 0, or one above a billionth (\`1n\`), on a
ClusterQueue or a Cohort.`,
  example: () => {
    const objects = (weight: number): object[] => [clusterQueue({ fairSharing: { weight } })];
    return { bad: objects(-1), good: objects(2) };
  },
  *check(scope) {
    for (const { root } of scope.all('ClusterQueue', 'Cohort')) {
      const at = root.at('spec', 'fairSharing', 'weight') as Field<QuantityValue | undefined>;
      const nanos = parseNanos(at.value ?? 0) ?? 0n;
      if (nanos >= 0n && nanos !== 1n) continue;
      yield { at, message: `the weight ${at.value} is neither 0 nor above \`1n\``, help: 'use 1 for an equal share' };
    }
  },
});
