import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const embeddedUpgradeStrategy = defineRule({
  id: 'embedded-upgrade-strategy',
  severity: 'error',
  stage: 'object',
  summary: 'The cluster of a RayJob or RayService has an `upgradeStrategy` of its own.',
  explanation: `The parent passes validation and creates its RayCluster. The operator refuses that child, even with
the type \`None\`, and the parent waits for it for ever. A RayService has its own \`spec.upgradeStrategy\`.`,
  example: () => ({ bad: [rayJob({ cluster: { upgradeStrategy: { type: 'Recreate' } } })], good: [rayJob()] }),
  check: eachCluster(({ manifest, spec }) => {
    const parent = manifest.type === 'RayCluster' ? manifest.label('ray.io/originated-from-crd') : manifest.kind;
    if (parent === undefined || !['RayJob', 'RayService', 'RayCronJob'].includes(parent)) return [];
    return fault(
      spec.get('upgradeStrategy').get('type').present(),
      `the cluster of a ${parent} cannot have an \`upgradeStrategy\``,
      'remove it from the cluster spec',
    );
  }),
});
