import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const unknownApiVersion = defineWalkRule({
  id: 'unknown-api-version',
  summary: 'The kind is not served under this `apiVersion`.',
  explanation:
    '`kubectl apply` fails with "no matches for kind": the group is misspelt, the kind belongs to another group, ' +
    'or the version does not exist or has been removed. A Ray kind under a group that is nothing like `ray.io` ' +
    'gets a warning, since another project could serve it.',
  example: () => ({
    bad: [{ ...rayCluster(), apiVersion: 'ray.io/v1beta1' }],
    good: [rayCluster()],
  }),
});
