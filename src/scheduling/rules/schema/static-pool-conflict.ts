import { karpenterPool } from './examples';
import { defineCelRule } from './cel-rule';

export const staticPoolConflict = defineCelRule({
  id: 'static-pool-conflict',
  summary: 'A Karpenter NodePool with `replicas` also has a weight or resource limits.',
  explanation:
    '`replicas` makes a pool static: Karpenter keeps that many nodes, whatever pods ask for. The API server then ' +
    'refuses `weight`, and every limit but `nodes`.',
  example: () => ({
    bad: [karpenterPool({ replicas: 2, limits: { cpu: '64' } })],
    good: [karpenterPool({ replicas: 2, limits: { nodes: '4' } })],
  }),
  kinds: ['KarpenterNodePool'],
  *check(root) {
    const spec = root.get('spec');
    if (spec.value.replicas === undefined) return;
    const limits = spec
      .get('limits')
      .entries()
      .filter(([resource]) => resource !== 'nodes');
    const conflicts = [spec.get('weight'), ...limits.map(([, limit]) => limit)];
    for (const at of conflicts.filter(({ value }) => value !== undefined)) {
      yield {
        at,
        message: `a pool with \`replicas\` cannot have \`${at.path.slice(1).join('.')}\``,
        help: 'remove it, or remove `replicas` to let the pool scale',
      };
    }
  },
});
