import { karpenterPool } from './examples';
import { defineCelRule } from './cel-rule';

export const incompleteDisruptionBudget = defineCelRule({
  id: 'incomplete-disruption-budget',
  summary: 'A Karpenter disruption budget has only one of `schedule` and `duration`.',
  explanation:
    '`schedule` says when a budget begins to apply and `duration` for how long, so the API server takes both or ' +
    'neither. A budget with neither always applies.',
  example: () => ({
    bad: [karpenterPool({ disruption: { consolidateAfter: '1m', budgets: [{ nodes: '0', schedule: '@daily' }] } })],
    good: [
      karpenterPool({
        disruption: { consolidateAfter: '1m', budgets: [{ nodes: '0', schedule: '@daily', duration: '8h' }] },
      }),
    ],
  }),
  kinds: ['KarpenterNodePool'],
  *check(root) {
    for (const at of root.get('spec').get('disruption').get('budgets').items()) {
      const { schedule, duration } = at.value;
      if ((schedule === undefined) === (duration === undefined)) continue;
      const [has, lacks] = schedule === undefined ? ['duration', 'schedule'] : ['schedule', 'duration'];
      yield {
        at,
        message: `a disruption budget has \`${has}\` and no \`${lacks}\``,
        help: `add \`${lacks}\`, or remove \`${has}\``,
      };
    }
  },
});
