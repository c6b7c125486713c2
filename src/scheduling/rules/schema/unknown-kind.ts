import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const unknownKind = defineWalkRule({
  id: 'unknown-kind',
  summary: 'The API group has no kind of this name.',
  explanation:
    '`kubectl apply` fails with "no matches for kind". Kinds are case-sensitive, and RayCronJob needs KubeRay ' +
    '1.6. Only the API groups that rayfit reads are judged; objects of other groups are skipped and counted.',
  example: () => ({
    bad: [{ ...rayCluster(), kind: 'Raycluster' }],
    good: [rayCluster()],
  }),
});
