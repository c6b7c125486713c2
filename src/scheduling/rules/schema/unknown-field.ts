import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const unknownField = defineWalkRule({
  id: 'unknown-field',
  summary: 'The object has a field that its schema does not know.',
  explanation:
    'With strict field validation, the default of `kubectl apply`, the API server refuses the object with "strict ' +
    'decoding error: unknown field". Clients that do not ask for it, such as Helm, have the field dropped, so the ' +
    'setting never takes effect. The usual causes are a misspelling, wrong indentation, and a field of another ' +
    'API version.',
  example: () => ({
    bad: [rayCluster({ workers: { group: { numOfHost: 1 } } })],
    good: [rayCluster({ workers: { group: { numOfHosts: 1 } } })],
  }),
});
