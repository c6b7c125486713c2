import { kueueObject } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const missingTopology = defineAdmissionRule({
  id: 'missing-topology',
  severity: 'error',
  summary: 'A flavor of a ClusterQueue names a Topology that does not exist.',
  explanation: `The ClusterQueue is inactive, with the reason \`TopologyNotFound\`. That stops all its workloads,
including those that ask for no topology and would take another flavor. When no workload in view uses the queue, this
is a warning.`,
  example: () => {
    const objects = [...standardQueue({}, { nodeLabels: { pool: 'cpu' }, topologyName: 'racks' }), queuedCluster()];
    return { bad: objects, good: [kueueObject('Topology', 'racks', { levels: [{ nodeLabel: 'rack' }] }), ...objects] };
  },
});
