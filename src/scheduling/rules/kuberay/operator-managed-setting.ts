import type { RayClusterView } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

const TLS_ENV = ['RAY_USE_TLS', 'RAY_TLS_SERVER_CERT', 'RAY_TLS_SERVER_KEY', 'RAY_TLS_CA_CERT'];
const COLLECTOR_ENV = [
  'POD_IP',
  'FQ_RAY_IP',
  'RAY_CLUSTER_NAME',
  'RAY_CLUSTER_NAMESPACE',
  'RAY_ROLE',
  'OWNER_KIND',
  'OWNER_NAME',
  'EVENTS_PORT',
];

export const operatorManagedSetting = defineRule({
  id: 'operator-managed-setting',
  severity: 'error',
  stage: 'object',
  summary: 'A template sets a variable, volume or container that KubeRay manages for a feature in use.',
  explanation: `With \`tlsOptions\`, the \`rocksdb\` backend, a history collector or \`autoscalerOptions\`, the
operator adds variables, mounts and containers of its own. It refuses an object that already has one of those names or
paths.`,
  example: () => ({
    bad: [
      rayCluster({
        cluster: { tlsOptions: { enabled: true } },
        head: { container: { env: [{ name: 'RAY_USE_TLS', value: '1' }] } },
      }),
    ],
    good: [rayCluster({ cluster: { tlsOptions: { enabled: true } } })],
    options: { featureGates: { RayClusterMTLS: true } },
  }),
  check: eachClusterSpec(function* (cluster, target) {
    const { spec } = cluster;
    if (target.kuberayAtLeast('1.7')) {
      yield* named(
        spec.at('autoscalerOptions', 'env'),
        'variable',
        ['KUBERAY_GEN_AUTOSCALER_START_CMD'],
        'the autoscaler',
      );
    }
    if (spec.value.tlsOptions?.enabled && target.gateIsOn('RayClusterMTLS')) yield* tlsFaults(cluster);
    if (spec.value.gcsFaultToleranceOptions?.backend === 'rocksdb') yield* storageFaults(cluster);
    if (spec.value.historyServerOptions) yield* collectorFaults(cluster);
  }),
});

function matching(list: Field, key: string, values: readonly unknown[]): Field[] {
  return list.items().filter((item: Field) => values.includes(item.at(key).value));
}

function managed(at: Field, what: string, feature: string): Finding {
  return { at, message: `KubeRay manages ${what} for ${feature}`, help: 'remove it, and let the operator add its own' };
}

function named(list: Field, noun: string, names: readonly string[], feature: string): Finding[] {
  return matching(list, 'name', names).map((at) =>
    managed(at, `the ${noun} \`${String(at.at('name').value)}\``, feature),
  );
}

function mounted(container: Field, name: string, path: string, feature: string): Finding[] {
  const mounts = container.at('volumeMounts');
  const atPath = matching(mounts, 'mountPath', [path]).filter((mount) => mount.at('name').value !== name);
  return [
    ...named(mounts, 'mount', [name], feature),
    ...atPath.map((at) => managed(at, `the path \`${path}\``, feature)),
  ];
}

function tlsFaults({ spec, groups }: RayClusterView): Finding[] {
  const feature = '`tlsOptions`';
  return [...groups.map(({ container }) => container), spec.at('autoscalerOptions')].flatMap((container) => [
    ...named(container.at('env'), 'variable', TLS_ENV, feature),
    ...mounted(container, 'ray-tls', '/etc/ray/tls', feature),
  ]);
}

function storageFaults({ head }: RayClusterView): Finding[] {
  const feature = 'the `rocksdb` backend';
  return [
    ...named(head.container.at('env'), 'variable', ['RAY_gcs_storage', 'RAY_gcs_storage_path'], feature),
    ...mounted(head.container, 'gcs-storage', '/data/gcs', feature),
    ...named(head.template.at('spec', 'volumes'), 'volume', ['gcs-storage'], feature),
  ];
}

function collectorFaults({ spec, groups }: RayClusterView): Finding[] {
  const feature = 'the history collector';
  return [
    ...named(spec.at('historyServerOptions', 'collectorOptions', 'env'), 'variable', COLLECTOR_ENV, feature),
    ...groups.flatMap(({ template }) =>
      named(template.at('spec', 'containers'), 'container', ['ray-history-collector'], feature),
    ),
  ];
}
