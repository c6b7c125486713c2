import { flavorNamesOf, quotaHoldersOf } from '../../kueue/queue-objects';
import type { QuotaHolder } from '../../kueue/queue-objects';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const repeatedQuotaEntry = defineRule({
  id: 'repeated-quota-entry',
  severity: 'error',
  stage: 'object',
  summary: 'A resource or a flavor occurs twice in the resource groups of a ClusterQueue or Cohort.',
  explanation: `Each resource belongs to one resource group, and so does each flavor. Kueue's webhook refuses the
object with "Duplicate value". To take several resources from the same nodes, cover them in one group.`,
  example: () => {
    const objects = (second: string): object[] => [
      clusterQueue({
        resourceGroups: [resourceGroup('standard', { cpu: 8 }), resourceGroup(second, { memory: '32Gi' })],
      }),
    ];
    return { bad: objects('standard'), good: objects('large') };
  },
  *check(scope) {
    for (const holder of quotaHoldersOf(scope)) {
      const resources = holder.resourceGroups.items().flatMap((group) => group.get('coveredResources').items());
      yield* repeats(resources, 'resource', holder, 'cover it once, and list all its flavors in that group');
      yield* repeats(
        flavorNamesOf(holder),
        'flavor',
        holder,
        'merge the groups that share it, or give each a flavor of its own',
      );
    }
  },
});

function* repeats(
  names: readonly Field<string>[],
  noun: string,
  { title }: QuotaHolder,
  help: string,
): Iterable<Finding> {
  for (const [name, [first, second]] of groupBy(names, ({ value }) => value)) {
    if (second === undefined) continue;
    const notes = [{ text: 'it is first listed here', at: first }];
    yield { at: second, message: `${title} lists the ${noun} \`${name}\` twice`, notes, help };
  }
}
