import { kueueObject } from '../examples';
import { defineCelRule } from './cel-rule';

export const unlabeledTopologyFlavor = defineCelRule({
  id: 'unlabeled-topology-flavor',
  summary: 'A ResourceFlavor names a topology and has no node labels.',
  explanation:
    "Kueue builds a flavor's topology from the nodes that its `nodeLabels` select, and the API server refuses a " +
    'flavor with `topologyName` and no label.',
  example: () => {
    const topology = kueueObject('Topology', 'racks', { levels: [{ nodeLabel: 'example.com/rack' }] });
    return {
      bad: [topology, kueueObject('ResourceFlavor', 'gpu', { topologyName: 'racks' })],
      good: [topology, kueueObject('ResourceFlavor', 'gpu', { topologyName: 'racks', nodeLabels: { pool: 'gpu' } })],
    };
  },
  kinds: ['ResourceFlavor'],
  *check(root) {
    const spec = root.get('spec');
    if (spec.value?.topologyName === undefined || spec.get('nodeLabels').entries().length > 0) return;
    yield {
      at: spec.get('topologyName'),
      message: 'a flavor with `topologyName` needs at least one node label',
      help: "add `nodeLabels` that select the flavor's nodes",
    };
  },
});
