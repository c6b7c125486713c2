import type { RayJobSpec } from '../../../imports/types';
import type { FeatureGate } from '../../feature-gates';
import { declaredClustersOf, rayJobsOf, type RayClusterView } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { nonEmpty } from './checks';

type Use = readonly [gate: FeatureGate, at: Field | undefined, feature: string];

export const disabledKuberayFeature = defineRule({
  id: 'disabled-kuberay-feature',
  severity: 'error',
  stage: 'object',
  summary: 'A field needs a feature gate that is off in the operator.',
  explanation: `The CRD has the field, so the object is stored, and the operator then refuses it. Its gates are set
with \`--feature-gates\`, or \`featureGates\` in its Helm chart. rayfit assumes the defaults of the target release: if
your operator has the gate on, switch it on in rayfit's \`featureGates\` too.`,
  example: () => ({ bad: [rayCluster({ cluster: { tlsOptions: { enabled: true } } })], good: [rayCluster()] }),
  check: (scope) => {
    const uses = [...declaredClustersOf(scope).flatMap(clusterUses), ...rayJobsOf(scope).flatMap(jobUses)];
    return uses.flatMap(([gate, at, feature]) =>
      at && !scope.target.gateIsOn(gate)
        ? fault(
            at,
            `${feature} needs the feature gate \`${gate}\`, which is off`,
            `remove it, or switch \`${gate}\` on, both in the operator and in rayfit's \`featureGates\``,
          )
        : [],
    );
  },
});

function clusterUses({ spec, workers }: RayClusterView): Use[] {
  const backend = spec.get('gcsFaultToleranceOptions').get('backend');
  return [
    ['RayClusterMTLS', spec.get('tlsOptions').present(), '`tlsOptions`'],
    ['RayClusterNetworkPolicy', spec.get('networkPolicy').present(), '`networkPolicy`'],
    ['RayClusterHistoryServer', spec.get('historyServerOptions').present(), '`historyServerOptions`'],
    ['GCSFaultToleranceEmbeddedStorage', backend.value === 'rocksdb' ? backend : undefined, 'the `rocksdb` backend'],
    ...workers.map((group): Use => [
      'RayJobDeletionPolicy',
      nonEmpty(group.spec.get('suspend')),
      "a group's `suspend`",
    ]),
  ];
}

function jobUses(job: Field<RayJobSpec>): Use[] {
  return ['deletionStrategy', 'deletionPolicy'].map((key) => [
    'RayJobDeletionPolicy',
    job.at(key).present(),
    `\`${key}\``,
  ]);
}
