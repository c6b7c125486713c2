import type { NodeSelectorRequirementWithMinValues } from '../../../imports/types';
import { parseInt64 } from '../../model/labels';
import { holdsUnresolved } from '../../model/unresolved';
import { counted } from '../../model/wording';
import { karpenterPool } from './examples';
import { defineCelRule } from './cel-rule';

export const malformedPoolRequirement = defineCelRule({
  id: 'malformed-pool-requirement',
  summary: "A Karpenter NodePool's requirement has values that do not suit its operator.",
  explanation:
    '`In` needs at least one value, and at least `minValues` of them. `Gt`, `Lt`, `Gte` and `Lte` need exactly ' +
    'one, a whole number that is not negative. The API server refuses anything else.',
  example: () => {
    const requiring = (values: string[]): object =>
      karpenterPool({ template: { spec: { requirements: [{ key: 'kubernetes.io/arch', operator: 'In', values }] } } });
    return { bad: [requiring([])], good: [requiring(['amd64'])] };
  },
  kinds: ['KarpenterNodePool'],
  *check(root) {
    for (const at of root.get('spec').get('template').get('spec').get('requirements').items()) {
      const need = unmetNeed(at.value);
      if (need === undefined) continue;
      yield {
        at,
        message: `the \`${at.value.operator}\` requirement on \`${at.value.key}\` needs ${need}`,
        help: 'change `values`, or the operator',
      };
    }
  },
});

function unmetNeed({ operator, values = [], minValues = 1 }: NodeSelectorRequirementWithMinValues): string | undefined {
  if (operator === 'In') return values.length < minValues ? `at least ${counted(minValues, 'value')}` : undefined;
  if (!['Gt', 'Lt', 'Gte', 'Lte'].includes(operator) || holdsUnresolved(values)) return undefined;
  const isBound = values.length === 1 && (parseInt64(values[0]) ?? -1n) >= 0n;
  return isBound ? undefined : 'exactly one value, a whole number that is not negative';
}
