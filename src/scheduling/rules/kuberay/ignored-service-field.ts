import { INCREMENTAL_UPGRADE, upgradesIncrementally } from '../../kuberay/features';
import { droppedServePorts } from '../../kuberay/services';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

export const ignoredServiceField = defineRule({
  id: 'ignored-service-field',
  severity: 'warning',
  stage: 'advice',
  summary: 'A field of a RayService is accepted and never read.',
  explanation: `The two \`UnhealthySecondThreshold\` fields are deprecated and do nothing. \`clusterUpgradeOptions\`
apply only to an incremental upgrade, which in turn needs its feature gate, and which routes through a Gateway and
ignores \`serveService\`. Otherwise a port of \`serveService\` counts only under the name of a Serve port of the head,
unless the head has none.`,
  example: () => ({ bad: [rayService({ spec: { serviceUnhealthySecondThreshold: 900 } })], good: [rayService()] }),
  check: eachCluster(function* (cluster, target) {
    const { service } = cluster;
    if (!service) return;
    for (const key of ['serviceUnhealthySecondThreshold', 'deploymentUnhealthySecondThreshold']) {
      yield* fault(service.at(key).present(), `\`${key}\` is deprecated and does nothing`, 'remove it');
    }
    for (const { at, port } of droppedServePorts(cluster, target)) {
      yield* fault(
        at,
        `KubeRay leaves port ${port} out of the Serve Service`,
        'list it on the head as `serve` or `serve-*`, and give it the same name here',
      );
    }
    const strategy = service.get('upgradeStrategy');
    if (upgradesIncrementally(cluster, target)) {
      yield* fault(
        nonEmpty(service.get('serveService')),
        '`serveService` does nothing under an incremental upgrade',
        'remove it, and send traffic to the Gateway',
      );
    } else if (strategy.value?.type === INCREMENTAL_UPGRADE) {
      yield* fault(
        strategy.get('type'),
        'upgrades are not incremental while the gate `RayServiceIncrementalUpgrade` is off',
        "switch it on, both in the operator and in rayfit's `featureGates`",
      );
    } else {
      yield* fault(
        strategy.get('clusterUpgradeOptions').present(),
        '`clusterUpgradeOptions` apply only to an incremental upgrade',
        `set \`type: ${INCREMENTAL_UPGRADE}\`, or remove them`,
      );
    }
  }),
});
