import { flavorNamesOf, quotaHolderOf } from '../../kueue/queue-objects';
import { queue } from '../examples';
import { defineRule } from '../rule';

const MOST_FLAVORS = 256;
const MOST_RESOURCES = 256;
const MOST_QUOTAS_IN_GROUP = 512;

export const oversizedClusterQueue = defineRule({
  id: 'oversized-cluster-queue',
  severity: 'error',
  stage: 'object',
  summary: 'A ClusterQueue has more flavors, resources or quotas than Kueue takes.',
  explanation: `Kueue's webhook allows a ClusterQueue 256 flavors and 256 covered resources in all, and 512 quotas
(flavors times resources) in each resource group.`,
  example: () => {
    const quota = Object.fromEntries(Array.from({ length: 19 }, (_, index) => [`example.com/device-${index}`, 1]));
    const objects = (flavors: number): object[] =>
      queue(Object.fromEntries(Array.from({ length: flavors }, (_, index) => [`flavor-${index}`, quota])));
    return { bad: objects(27), good: objects(1) };
  },
  *check(scope) {
    for (const holder of scope.all('ClusterQueue').map(quotaHolderOf)) {
      const { resourceGroups, title } = holder;
      const resources = (resourceGroups.value ?? []).flatMap(({ coveredResources }) => coveredResources);
      const sizes = [
        { at: resourceGroups, size: flavorNamesOf(holder).length, most: MOST_FLAVORS, noun: 'flavors' },
        { at: resourceGroups, size: resources.length, most: MOST_RESOURCES, noun: 'covered resources' },
        ...resourceGroups.items().map((at) => ({
          at,
          size: at.value.flavors.length * at.value.coveredResources.length,
          most: MOST_QUOTAS_IN_GROUP,
          noun: 'quotas in one resource group',
        })),
      ];
      for (const { at, size, most, noun } of sizes.filter((each) => each.size > each.most)) {
        yield {
          at,
          message: `${title} has ${size} ${noun}, and the most is ${most}`,
          help: 'split it into several queues',
        };
      }
    }
  },
});
