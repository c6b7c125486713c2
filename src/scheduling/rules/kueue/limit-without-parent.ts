import { quotaHoldersOf, quotaEntriesOf } from '../../kueue/queue-objects';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const limitWithoutParent = defineRule({
  id: 'limit-without-parent',
  severity: 'error',
  stage: 'object',
  summary: 'A borrowing or lending limit is set where there is no cohort above to share with.',
  explanation: `A ClusterQueue shares quota through its cohort, and a Cohort through its parent. Kueue's webhook
refuses \`lendingLimit\` and \`borrowingLimit\` on an object that has none, with "must be nil when cohort is empty".`,
  example: () => {
    const objects = (cohortName?: string): object[] => [
      clusterQueue({
        cohortName,
        resourceGroups: [resourceGroup('standard', { cpu: { nominalQuota: 8, lendingLimit: 4 } })],
      }),
    ];
    return { bad: objects(), good: objects('all') };
  },
  *check(scope) {
    for (const holder of quotaHoldersOf(scope).filter(({ parent }) => !parent.value)) {
      const limits = quotaEntriesOf(holder).flatMap((quota) => [
        quota.get('borrowingLimit'),
        quota.get('lendingLimit'),
      ]);
      const at = limits.find(({ value }) => value !== undefined);
      if (at === undefined) continue;
      yield {
        at,
        message: `${holder.title} sets \`${at.path.at(-1)}\`, but has no cohort above it`,
        help: `set \`${holder.parent.path.join('.')}\`, or remove every borrowing and lending limit`,
      };
    }
  },
});
