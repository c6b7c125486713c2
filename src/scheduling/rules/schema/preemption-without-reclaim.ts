import { clusterQueue } from './examples';
import { defineCelRule } from './cel-rule';

export const preemptionWithoutReclaim = defineCelRule({
  id: 'preemption-without-reclaim',
  summary: 'A ClusterQueue may preempt in order to borrow, but not to reclaim its own quota.',
  explanation:
    '`borrowWithinCohort` widens `reclaimWithinCohort`, which is `Never` by default. The API server refuses a ' +
    'queue that turns on the first and leaves the second off.',
  example: () => {
    const borrowWithinCohort = { policy: 'LowerPriority' };
    return {
      bad: [clusterQueue({ cohortName: 'all', preemption: { borrowWithinCohort } })],
      good: [clusterQueue({ cohortName: 'all', preemption: { borrowWithinCohort, reclaimWithinCohort: 'Any' } })],
    };
  },
  kinds: ['ClusterQueue'],
  *check(root) {
    const preemption = root.get('spec').get('preemption');
    const at = preemption.get('borrowWithinCohort').get('policy');
    if (preemption.value?.reclaimWithinCohort !== 'Never' || at.value === undefined || at.value === 'Never') return;
    yield {
      at,
      message: '`borrowWithinCohort` is on while `reclaimWithinCohort` is `Never`',
      help: 'set `reclaimWithinCohort` to `LowerPriority` or `Any`, or remove `borrowWithinCohort`',
    };
  },
});
