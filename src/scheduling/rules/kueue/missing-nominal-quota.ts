import { quotaEntriesOf, quotaHolderOf } from '../../kueue/queue-objects';
import { Field } from '../../model/field';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const missingNominalQuota = defineRule({
  id: 'missing-nominal-quota',
  severity: 'warning',
  stage: 'object',
  summary: 'A ClusterQueue lists a resource with no `nominalQuota`, and so gets none of it.',
  explanation: `The schema requires the field, but Kueue's webhook runs first and writes 0 in its place. An absent quota
is therefore not unlimited, and tools that check the schema alone refuse the object.`,
  example: () => {
    const objects = (cpu: Record<string, number>): object[] => [
      clusterQueue({ resourceGroups: [resourceGroup('standard', { cpu })] }),
    ];
    return { bad: objects({}), good: objects({ nominalQuota: 8 }) };
  },
  *check(scope) {
    for (const manifest of scope.all('ClusterQueue')) {
      const written = Field.root(manifest, manifest.source);
      for (const quota of quotaEntriesOf(quotaHolderOf(manifest))) {
        const at = quota.get('nominalQuota');
        if (at.value !== '0' || written.at(...at.path).present()) continue;
        yield {
          at,
          message: `\`${quota.value.name}\` has no \`nominalQuota\`, which Kueue takes for 0`,
          help: 'state the quota, or write `nominalQuota: 0` for a queue that only borrows',
        };
      }
    }
  },
});
