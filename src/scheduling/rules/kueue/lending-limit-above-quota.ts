import { quotaEntriesOf, quotaHolderOf } from '../../kueue/queue-objects';
import { parseNanos } from '../../model/quantity';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const lendingLimitAboveQuota = defineRule({
  id: 'lending-limit-above-quota',
  severity: 'error',
  stage: 'object',
  summary: 'A ClusterQueue offers to lend more than its nominal quota.',
  explanation: `Kueue's webhook refuses a ClusterQueue whose \`lendingLimit\` is above the \`nominalQuota\` beside
it. A Cohort may do this, since it also lends what its children give it.`,
  example: () => {
    const objects = (lendingLimit: number): object[] => [
      clusterQueue({
        cohortName: 'all',
        resourceGroups: [resourceGroup('standard', { cpu: { nominalQuota: 8, lendingLimit } })],
      }),
    ];
    return { bad: objects(9), good: objects(8) };
  },
  *check(scope) {
    const queues = scope.all('ClusterQueue').map(quotaHolderOf);
    for (const quota of queues.filter(({ parent }) => parent.value).flatMap(quotaEntriesOf)) {
      const { name, nominalQuota, lendingLimit = 0 } = quota.value;
      const [nominal = -1n, lent = 0n] = [parseNanos(nominalQuota), parseNanos(lendingLimit)];
      if (nominal < 0n || lent <= nominal) continue;
      yield {
        at: quota.get('lendingLimit'),
        message: `the \`lendingLimit\` of \`${name}\` is ${lendingLimit}, above its \`nominalQuota\` of ${nominalQuota}`,
        help: 'lower it, or leave it out to lend everything',
      };
    }
  },
});
