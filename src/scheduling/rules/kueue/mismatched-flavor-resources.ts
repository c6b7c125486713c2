import { quotaHoldersOf } from '../../kueue/queue-objects';
import { listed } from '../../model/wording';
import { defineRule } from '../rule';
import { clusterQueue, QUOTA, resourceGroup } from './examples';

export const mismatchedFlavorResources = defineRule({
  id: 'mismatched-flavor-resources',
  severity: 'error',
  stage: 'object',
  summary: "A flavor's `resources` differ from its group's `coveredResources` in name or order.",
  explanation: `Every flavor of a resource group gives a quota for each covered resource, in the same order. Kueue's
webhook refuses anything else with "must match the name in coveredResources".`,
  example: () => {
    const objects = (coveredResources: string[]): object[] => [
      clusterQueue({ resourceGroups: [{ ...resourceGroup('standard', QUOTA), coveredResources }] }),
    ];
    return { bad: objects(['memory', 'cpu']), good: objects(['cpu', 'memory']) };
  },
  *check(scope) {
    for (const group of quotaHoldersOf(scope).flatMap(({ resourceGroups }) => resourceGroups.items())) {
      const covered = group.value.coveredResources;
      // A resource that is covered twice has a rule of its own.
      if (new Set(covered).size < covered.length) continue;
      for (const entry of group.get('flavors').items()) {
        const names = entry
          .get('resources')
          .items()
          .map((quota) => quota.get('name'));
        const index = covered.findIndex((resource, place) => resource !== names[place]?.value);
        const at = names[index];
        if (at === undefined) continue;
        yield {
          at,
          message: `flavor \`${entry.value.name}\` has \`${at.value}\` where \`coveredResources\` has \`${covered[index]}\``,
          help: `list its quotas in the order ${listed(covered)}`,
        };
      }
    }
  },
});
