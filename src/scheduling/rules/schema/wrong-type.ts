import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const wrongType = defineWalkRule({
  id: 'wrong-type',
  summary: 'A value has another type than its schema asks for.',
  explanation:
    'The API server converts nothing, and refuses the object with "must be of type string" or "cannot unmarshal". ' +
    'Labels, annotations, `env` values and `rayStartParams` are strings, so numbers and `true` need quotes there. ' +
    '`runtimeEnvYAML` and `serveConfigV2` are strings that hold YAML: put `|` after the key.',
  example: () => ({
    bad: [rayCluster({ workers: { group: { rayStartParams: { 'num-cpus': 1 } } } })],
    good: [rayCluster({ workers: { group: { rayStartParams: { 'num-cpus': '1' } } } })],
  }),
});
