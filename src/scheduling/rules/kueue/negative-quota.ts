import { quotaEntriesOf, quotaHoldersOf } from '../../kueue/queue-objects';
import { parseNanos } from '../../model/quantity';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const negativeQuota = defineRule({
  id: 'negative-quota',
  severity: 'error',
  stage: 'object',
  summary: 'A quota or one of its limits is negative.',
  explanation: `Kueue's webhook refuses a negative \`nominalQuota\`, \`borrowingLimit\` or \`lendingLimit\`. No value
stands for "unlimited": an absent limit is unlimited, and 0 is none.`,
  example: () => {
    const objects = (cpu: number): object[] => [clusterQueue({ resourceGroups: [resourceGroup('standard', { cpu })] })];
    return { bad: objects(-1), good: objects(0) };
  },
  *check(scope) {
    for (const quota of quotaHoldersOf(scope).flatMap(quotaEntriesOf)) {
      for (const key of ['nominalQuota', 'borrowingLimit', 'lendingLimit'] as const) {
        const at = quota.get(key);
        if ((parseNanos(at.value ?? 0) ?? 0n) >= 0n) continue;
        const help = key === 'nominalQuota' ? 'use 0 or more' : 'use 0 or more, or leave it out for no limit';
        yield {
          at,
          message: `the \`${key}\` of \`${quota.value.name}\` is ${at.value}, and may not be negative`,
          help,
        };
      }
    }
  },
});
