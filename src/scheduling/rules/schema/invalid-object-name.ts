import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const invalidObjectName = defineWalkRule({
  id: 'invalid-object-name',
  summary: "The object's name or namespace has a form that the API server refuses.",
  explanation:
    'Most names are DNS subdomains: at most 253 lower-case letters, digits, `-` and `.`. A namespace, a Service ' +
    'and a StatefulSet are named by a DNS label, which has no dots and at most 63 characters. Operators ask more ' +
    'of some kinds, and other rules check that.',
  example: () => ({
    bad: [rayCluster({ metadata: { name: 'My_Cluster' } })],
    good: [rayCluster({ metadata: { name: 'my-cluster' } })],
  }),
});
