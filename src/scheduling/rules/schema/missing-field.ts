import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const missingField = defineWalkRule({
  id: 'missing-field',
  summary: 'A required field is absent.',
  explanation:
    'The API server refuses the object with "Required value". A field set to `null` counts as absent. Defaults ' +
    "are filled in first, so a required field that has one, such as a worker group's `maxReplicas`, may be left " +
    'out. Every object needs `apiVersion`, `kind`, and a `name` or `generateName`.',
  example: () => ({
    bad: [rayCluster({ workers: { group: { groupName: undefined } } })],
    good: [rayCluster({ workers: { group: { groupName: 'cpu' } } })],
  }),
});
