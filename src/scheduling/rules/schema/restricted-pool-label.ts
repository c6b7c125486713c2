import { quoted } from '../../kubernetes/schema/fault';
import { HOSTNAME_LABEL } from '../../model/labels';
import { karpenterPool } from './examples';
import { defineCelRule } from './cel-rule';

export const restrictedPoolLabel = defineCelRule({
  id: 'restricted-pool-label',
  summary: 'A Karpenter NodePool sets or requires a label that Karpenter keeps for itself.',
  explanation:
    'The API server refuses `kubernetes.io/hostname`, and every label of the `karpenter.sh` domain except ' +
    "`karpenter.sh/capacity-type`, in a pool's labels and requirements. Each node gets `karpenter.sh/nodepool` " +
    'without being asked.',
  example: () => ({
    bad: [karpenterPool({ template: { metadata: { labels: { 'karpenter.sh/nodepool': 'cpu' } } } })],
    good: [karpenterPool({ template: { metadata: { labels: { pool: 'cpu' } } } })],
  }),
  kinds: ['KarpenterNodePool'],
  *check(root) {
    const template = root.get('spec').get('template');
    const labels = template
      .get('metadata')
      .get('labels')
      .entries()
      .map(([key, label]) => label.holding(key));
    const requirements = template
      .get('spec')
      .get('requirements')
      .items()
      .map((requirement) => requirement.get('key'));
    for (const at of [...labels, ...requirements].filter(({ value }) => isRestricted(value))) {
      yield {
        at,
        message: `a Karpenter NodePool may not use the label ${quoted(at.value)}`,
        help: 'remove it, or use a label of your own',
      };
    }
  },
});

function isRestricted(key: string): boolean {
  const [domain = ''] = key.split('/');
  return key === HOSTNAME_LABEL || (domain.endsWith('karpenter.sh') && key !== 'karpenter.sh/capacity-type');
}
