import { clusterQueue } from './examples';
import { defineCelRule } from './cel-rule';

export const needlessFlavorPreference = defineCelRule({
  id: 'needless-flavor-preference',
  summary: 'A ClusterQueue has a flavor `preference` that its search can never use.',
  explanation:
    '`flavorFungibility.preference` chooses between a flavor that needs borrowing and one that needs preemption. ' +
    'That choice arises only when the search goes past both, so the API server asks that `whenCanBorrow` and ' +
    '`whenCanPreempt` are both `TryNextFlavor`. `whenCanBorrow` is `MayStopSearch` by default.',
  example: () => ({
    bad: [clusterQueue({ flavorFungibility: { preference: 'BorrowingOverPreemption' } })],
    good: [
      clusterQueue({ flavorFungibility: { preference: 'BorrowingOverPreemption', whenCanBorrow: 'TryNextFlavor' } }),
    ],
  }),
  kinds: ['ClusterQueue'],
  *check(root) {
    const fungibility = root.get('spec').get('flavorFungibility');
    const { preference, whenCanBorrow, whenCanPreempt } = fungibility.value ?? {};
    if (preference === undefined || (whenCanBorrow === 'TryNextFlavor' && whenCanPreempt === 'TryNextFlavor')) return;
    yield {
      at: fungibility.get('preference'),
      message: '`preference` needs `whenCanBorrow` and `whenCanPreempt` to be `TryNextFlavor`',
      notes: [`they are \`${whenCanBorrow}\` and \`${whenCanPreempt}\``],
      help: 'set both to `TryNextFlavor`, or remove `preference`',
    };
  },
});
