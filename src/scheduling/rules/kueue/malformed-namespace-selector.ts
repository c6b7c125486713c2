import { selectorFaults } from '../../model/label-syntax';
import { defineRule } from '../rule';
import { clusterQueue } from './examples';

export const malformedNamespaceSelector = defineRule({
  id: 'malformed-namespace-selector',
  severity: 'error',
  stage: 'object',
  summary: "A ClusterQueue's `namespaceSelector` is not a valid label selector.",
  explanation: `Kueue's webhook checks the selector as Kubernetes checks its own: keys and values have the form of
labels, \`In\` and \`NotIn\` need values, and \`Exists\` and \`DoesNotExist\` take none.`,
  example: () => {
    const objects = (operator: string): object[] => [
      clusterQueue({ namespaceSelector: { matchExpressions: [{ key: 'team', operator }] } }),
    ];
    return { bad: objects('In'), good: objects('Exists') };
  },
  *check(scope) {
    for (const { root } of scope.all('ClusterQueue')) yield* selectorFaults(root.get('spec').get('namespaceSelector'));
  },
});
