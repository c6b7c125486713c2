import { quotaHoldersOf } from '../../kueue/queue-objects';
import { labelKeyFault } from '../../model/names';
import { defineRule } from '../rule';
import { clusterQueue, resourceGroup } from './examples';

export const invalidCoveredResource = defineRule({
  id: 'invalid-covered-resource',
  severity: 'error',
  stage: 'object',
  summary: 'A covered resource does not have the form of a resource name.',
  explanation: `Kueue's webhook takes only qualified names in \`coveredResources\`, such as \`cpu\` or
\`nvidia.com/gpu\`.`,
  example: () => {
    const objects = (resource: string): object[] => [
      clusterQueue({ resourceGroups: [resourceGroup('standard', { [resource]: 4 })] }),
    ];
    return { bad: objects('nvidia.com/gpu/a100'), good: objects('nvidia.com/gpu') };
  },
  *check(scope) {
    const groups = quotaHoldersOf(scope).flatMap(({ resourceGroups }) => resourceGroups.items());
    for (const at of groups.flatMap((group) => group.get('coveredResources').items())) {
      const fault = labelKeyFault(at.value);
      if (fault)
        yield { at, message: `the resource name \`${at.value}\` ${fault}`, help: 'use the name that pods request' };
    }
  },
});
