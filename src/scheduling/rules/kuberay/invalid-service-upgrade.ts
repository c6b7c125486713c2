import type { ClusterUpgradeOptions } from '../../../imports/types';
import { INCREMENTAL_UPGRADE, upgradesIncrementally } from '../../kuberay/features';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import type { Target } from '../../options';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachClusterSpec } from './checks';

export const invalidServiceUpgrade = defineRule({
  id: 'invalid-service-upgrade',
  severity: 'error',
  stage: 'object',
  summary: 'The `upgradeStrategy` of a RayService has an unknown type, or lacks what an incremental upgrade needs.',
  explanation: `The schema takes any type, and the operator knows \`NewCluster\`, \`None\` and, from KubeRay 1.5,
\`NewClusterWithIncrementalUpgrade\`. The last needs autoscaling and \`clusterUpgradeOptions\`, with percentages from
0 to 100, a positive interval, a gateway class and, from 1.7, a step no larger than the surge.`,
  example: () => ({
    bad: [rayService({ spec: { upgradeStrategy: { type: 'Recreate' } } })],
    good: [rayService({ spec: { upgradeStrategy: { type: 'NewCluster' } } })],
  }),
  check: eachClusterSpec(function* (cluster, target) {
    const strategy = cluster.service?.get('upgradeStrategy').present();
    if (!strategy) return;
    const type = strategy.get('type');
    const types = ['NewCluster', 'None', ...(target.kuberayAtLeast('1.5') ? [INCREMENTAL_UPGRADE] : [])];
    if (type.value !== undefined && !types.includes(type.value)) {
      yield* fault(
        type,
        `KubeRay ${target.kuberayVersion} has no RayService upgrade type \`${type.value}\``,
        `use ${listed(types, 'or')}`,
      );
    }
    if (!upgradesIncrementally(cluster, target)) return;
    yield* fault(
      !cluster.autoscaling && type,
      'an incremental upgrade needs the autoscaler',
      'set `enableInTreeAutoscaling: true` in `rayClusterConfig`',
    );
    const options = strategy.get('clusterUpgradeOptions').present();
    yield* options
      ? optionFaults(options, target)
      : fault(
          strategy,
          'an incremental upgrade needs `clusterUpgradeOptions`',
          'add them, with `gatewayClassName`, `stepSizePercent` and `intervalSeconds`',
        );
  }),
});

function optionFaults(options: Field<ClusterUpgradeOptions>, target: Target): Finding[] {
  const { maxSurgePercent = 100, stepSizePercent, gatewayClassName } = options.value;
  const outOfRange = Object.entries({ maxSurgePercent, stepSizePercent }).flatMap(([key, percent]) =>
    fault(
      (percent < 0 || percent > 100) && options.at(key),
      `\`${key}\` is ${percent}, which is no percentage`,
      'use 0 to 100',
    ),
  );
  const isOverSurge = target.kuberayAtLeast('1.7') && outOfRange.length === 0 && stepSizePercent > maxSurgePercent;
  return [
    ...outOfRange,
    ...fault(
      isOverSurge && options.get('stepSizePercent'),
      `\`stepSizePercent\` ${stepSizePercent} is above \`maxSurgePercent\` ${maxSurgePercent}`,
      'lower the step or raise the surge',
    ),
    ...fault(below(options.get('intervalSeconds'), 1), '`intervalSeconds` must be positive', 'use 1 or more'),
    ...fault(
      !gatewayClassName && options.get('gatewayClassName'),
      '`gatewayClassName` is empty',
      'name a GatewayClass of the cluster',
    ),
  ];
}
