import { counted, listed } from '../../model/wording';
import { kueueObject } from '../examples';
import { defineCelRule } from './cel-rule';

export const flavorResourceCount = defineCelRule({
  id: 'flavor-resource-count',
  summary: 'A flavor has quota for more or fewer resources than its group covers.',
  explanation:
    "Each flavor of a resource group lists every one of the group's `coveredResources`, and the API server " +
    'refuses a ClusterQueue or Cohort where the numbers differ. For a resource that a flavor does not offer, give ' +
    '`nominalQuota: 0`.',
  example: () => {
    const flavors = [{ name: 'cpu', resources: [{ name: 'cpu', nominalQuota: 8 }] }];
    const covering = (...coveredResources: string[]): object =>
      kueueObject('ClusterQueue', 'main', { namespaceSelector: {}, resourceGroups: [{ coveredResources, flavors }] });
    return { bad: [covering('cpu', 'memory')], good: [covering('cpu')] };
  },
  kinds: ['ClusterQueue', 'Cohort'],
  *check(root) {
    for (const group of root.get('spec').get('resourceGroups').items()) {
      const covered = group.value.coveredResources;
      for (const flavor of group.get('flavors').items()) {
        const { name, resources } = flavor.value;
        if (resources.length === covered.length) continue;
        yield {
          at: flavor.get('resources'),
          message: `flavor \`${name}\` has quota for ${counted(resources.length, 'resource')}, and its group covers ${covered.length}`,
          notes: [`it has ${listed(resources.map((quota) => quota.name))}`],
          help: `list exactly ${listed(covered)}, in that order; a quota may be 0`,
        };
      }
    }
  },
});
