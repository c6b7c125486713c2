import { referenceHelp } from '../../kueue/cause';
import { checkReferencesOf, flavorNamesOf, quotaHolderOf } from '../../kueue/queue-objects';
import { isUnresolved } from '../../model/unresolved';
import { defineRule } from '../rule';
import { clusterQueue, QUOTA, resourceGroup } from './examples';

export const unlistedCheckFlavor = defineRule({
  id: 'unlisted-check-flavor',
  severity: 'error',
  stage: 'object',
  summary: 'An admission check is applied to a flavor that its ClusterQueue does not list.',
  explanation: `Kueue's webhook refuses a ClusterQueue whose \`onFlavors\` names a flavor that is in none of its
resource groups.`,
  example: () => {
    const objects = (name: string): object[] => [
      clusterQueue({
        admissionChecksStrategy: { admissionChecks: [{ name: 'budget', onFlavors: [name] }] },
        resourceGroups: [resourceGroup('standard', QUOTA)],
      }),
    ];
    return { bad: objects('spot'), good: objects('standard') };
  },
  *check(scope) {
    for (const manifest of scope.all('ClusterQueue')) {
      const flavors = flavorNamesOf(quotaHolderOf(manifest)).map(({ value }) => value);
      // An unresolved name may turn out to be the one that is meant.
      if (flavors.some(isUnresolved)) continue;
      for (const at of checkReferencesOf(manifest).flatMap(({ onFlavors }) => onFlavors)) {
        if (flavors.includes(at.value)) continue;
        yield {
          at,
          message: `\`onFlavors\` names \`${at.value}\`, which is not a flavor of ClusterQueue \`${manifest.name}\``,
          help: referenceHelp(at.value, flavors, 'add the flavor to a resource group'),
        };
      }
    }
  },
});
