import { karpenterPool } from './examples';
import { defineCelRule } from './cel-rule';

export const emptyNodeClass = defineCelRule({
  id: 'empty-node-class',
  summary: "A part of a Karpenter NodePool's `nodeClassRef` is empty.",
  explanation:
    "The node class holds the cloud's settings for a pool's nodes, and the API server refuses a reference whose " +
    '`group`, `kind` or `name` is an empty string. The usual cause is a template value that was not set.',
  example: () => ({
    bad: [karpenterPool({ template: { spec: { nodeClassRef: { name: '' } } } })],
    good: [karpenterPool()],
  }),
  kinds: ['KarpenterNodePool'],
  *check(root) {
    const reference = root.get('spec').get('template').get('spec').get('nodeClassRef');
    for (const part of ['group', 'kind', 'name'] as const) {
      const at = reference.get(part);
      if (at.value === '')
        yield { at, message: `\`nodeClassRef.${part}\` is empty`, help: `give the node class's ${part}` };
    }
  },
});
