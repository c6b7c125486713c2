import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const unavailableTopology = defineAdmissionRule({
  id: 'unavailable-topology',
  severity: 'error',
  summary: 'No flavor that could serve a pod set offers the topology that it needs.',
  explanation: `A pod set that asks for a topology takes only a flavor whose Topology has every level that it names.
One that asks for none takes such a flavor only in a queue where all flavors have a topology. In both cases its
requests must lead to exactly one flavor with a topology: not two, from different resource groups, and not none.`,
  example: () => {
    const objects = (annotations: object): object[] => [
      ...standardQueue(),
      queuedCluster({ workers: { metadata: { annotations } } }),
    ];
    return { bad: objects({ 'kueue.x-k8s.io/podset-required-topology': 'rack' }), good: objects({}) };
  },
});
