import { defineAdmissionRule } from './admission-rule';
import { flavor, queuedCluster, QUOTA, resourceGroup, standardQueue } from './examples';

export const conflictingFlavorLabels = defineAdmissionRule({
  id: 'conflicting-flavor-labels',
  severity: 'warning',
  summary: 'A pod set takes two flavors that give one node label different values.',
  explanation: `A pod set takes a flavor from each resource group, and the \`nodeLabels\` of all of them are merged
into its selector in no fixed order. The pods may so be sent to nodes that lack what the other flavor stood for. Keep
the resources of one machine in one resource group.`,
  example: () => {
    const objects = (nodeLabels: object): object[] => [
      flavor('gpu', { nodeLabels: { pool: 'gpu' } }),
      ...standardQueue(
        { resourceGroups: [resourceGroup('standard', QUOTA), resourceGroup('gpu', { 'nvidia.com/gpu': 4 })] },
        { nodeLabels },
      ),
      queuedCluster({ workers: { limits: { 'nvidia.com/gpu': 1 } } }),
    ];
    return { bad: objects({ pool: 'cpu' }), good: objects({}) };
  },
});
