import { rayCluster, rayCronJob, rayJob, rayService } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, describeRule, env, gate, on, params, SELECTED, V2 } from './support';

const long = (length: number) => ({ metadata: { name: 'a'.repeat(length) } });
const group = (fields: Record<string, unknown>, cluster = {}) => rayCluster({ cluster, workers: { group: fields } });
const V2_ENV = 'RAY_enable_autoscaler_v2';

describeRule(
  'invalid-ray-name',
  'error',
  [
    ['a cluster of 54', rayCluster(long(54)), 'name'],
    ['a job of 48', rayJob(long(48)), 'name'],
    ['a service of 48', rayService(long(48)), 'name'],
    ['a cron job of 37', rayCronJob(long(37)), 'name'],
    ['a cron job whose runs are too long', rayCronJob(long(42)), 'name', on('1.6')],
    ['a leading digit', rayCluster({ metadata: { name: '3d' } }), 'name'],
    ['a generated suffix', rayJob({ metadata: { name: undefined, generateName: 'a'.repeat(43) } }), 'generateName'],
  ],
  [
    ['the longest names', [rayCluster(long(53)), rayJob(long(47)), rayService(long(47)), rayCronJob(long(36))]],
    ['a cron job of 41 on 1.6', rayCronJob(long(41)), on('1.6')],
  ],
);

describeRule('missing-ray-container', 'error', [
  ['an empty worker', rayService({ workers: { pod: { containers: [] } } }), 'containers'],
  ['no spec', { ...rayCluster(), spec: undefined }, 'spec'],
]);

describeRule('invalid-replica-bounds', 'error', [
  ['a negative minimum', group({ minReplicas: -1 }), 'minReplicas'],
  ['a negative maximum', group({ maxReplicas: -1 }), 'maxReplicas'],
  ['the template of a cron job', rayCronJob({ workers: { group: { minReplicas: 2, maxReplicas: 1 } } }), 'minReplicas'],
  [
    'a spec that a selector overrides',
    rayJob({ spec: { clusterSelector: SELECTED.clusterSelector }, workers: { group: { minReplicas: -1 } } }),
    'minReplicas',
  ],
]);
describeRule('invalid-replica-bounds', 'warning', [
  ['1.5', group({ minReplicas: 2, maxReplicas: 1 }), 'minReplicas', on('1.5')],
]);

describeRule('duplicate-group-name', 'error', [['the later group', rayJob({ workers: [{}, {}] }), '[1].groupName']]);
describeRule('duplicate-group-name', 'warning', [["the head's name", group({ groupName: 'headgroup' }), 'groupName']]);

describeRule(
  'conflicting-group-resources',
  'error',
  ['num-cpus', 'num-gpus', 'memory', 'resources'].map((key) => [
    key,
    group({ resources: { a: '1' }, rayStartParams: { [key]: '1' } }),
    key,
  ]),
  [['empty resources', group({ resources: {}, rayStartParams: { 'num-cpus': '1' } })]],
);

describeRule(
  'invalid-group-label',
  'error',
  [
    ['a key', rayCluster({ head: { group: { labels: { 'a/b/c': 'x' } } } }), '["a/b/c"]'],
    ['the param', rayCluster({ workers: params({ labels: '' }) }), 'rayStartParams.labels'],
  ],
  [['the param on 1.4', rayCluster({ head: params({}), workers: params({ labels: 'a=b' }) }), on('1.4')]],
);

describeRule(
  'missing-autoscaler-v2',
  'error',
  [
    ['a timeout of 0', group({ idleTimeoutSeconds: 0 }, AUTOSCALING), 'idleTimeoutSeconds'],
    ['a priority', group({ priority: 1 }, AUTOSCALING), 'priority'],
    [
      '`True` in the variable',
      rayCluster({ cluster: AUTOSCALING, head: env(V2_ENV, 'True'), workers: { group: { priority: 1 } } }),
      'priority',
    ],
  ],
  [
    ['the variable', rayCluster({ cluster: AUTOSCALING, head: env(V2_ENV, '1'), workers: { group: { priority: 1 } } })],
    ['1.5', group({ idleTimeoutSeconds: 5 }, AUTOSCALING), on('1.5')],
  ],
);

describeRule('negative-idle-timeout', 'error', [
  ['a group', group({ idleTimeoutSeconds: -1 }, V2), '[0].idleTimeoutSeconds'],
]);

describeRule(
  'insufficient-ray-version',
  'error',
  [
    ['a priority on 2.55', group({ priority: 1 }, { ...V2, rayVersion: '2.55.1' }), 'rayVersion'],
    ['a token on 2.51', group({}, { rayVersion: '2.51.0', authOptions: { mode: 'token' } }), 'rayVersion'],
    ['a token on nightly', group({}, { rayVersion: 'nightly', authOptions: { mode: 'token' } }), 'rayVersion'],
    ['a leading zero', group({}, { rayVersion: '02.56.0', authOptions: { mode: 'token' } }), 'rayVersion'],
    [
      'Kubernetes tokens on 2.54',
      group({}, { rayVersion: '2.54.0', authOptions: { mode: 'token', enableK8sTokenAuth: true } }),
      'rayVersion',
    ],
  ],
  [['a version of two parts', group({ priority: 1 }, { ...V2, rayVersion: '2.56' })]],
);

describeRule(
  'conflicting-autoscaler-env',
  'error',
  [['the variable beside the field', rayCluster({ cluster: V2, head: env(V2_ENV, '0') }), 'env[0]']],
  [
    ['`0` without autoscaling', rayCluster({ head: env(V2_ENV, '0') })],
    ['1.4', rayCluster({ head: { ...params({}), ...env(V2_ENV, '1') }, workers: [] }), on('1.4')],
  ],
);

const always = { pod: { restartPolicy: 'Always' } };
describeRule(
  'restarting-ray-pod',
  'error',
  [
    ['the head', rayCluster({ cluster: V2, head: always }), 'restartPolicy'],
    ['a worker', rayCluster({ cluster: V2, workers: always }), 'restartPolicy'],
  ],
  [
    ['v2 by variable', rayCluster({ cluster: AUTOSCALING, head: env(V2_ENV, '1'), workers: always })],
    ['a worker in SidecarMode', rayJob({ spec: { submissionMode: 'SidecarMode' }, workers: always })],
  ],
);

describeRule('restarting-ray-pod', 'warning', [
  [
    'a worker under v1',
    rayCluster({ cluster: { ...AUTOSCALING, autoscalerOptions: { version: 'v1' } }, workers: always }),
    'restartPolicy',
  ],
]);

const TLS = { tlsOptions: { enabled: true } };
const ROCKSDB = { gcsFaultToleranceOptions: { backend: 'rocksdb' } };
const GATES = {
  featureGates: {
    RayClusterMTLS: true,
    GCSFaultToleranceEmbeddedStorage: true,
    RayClusterHistoryServer: true,
    RayClusterNetworkPolicy: true,
  },
};
const mount = (name: string, mountPath: string) => ({ container: { volumeMounts: [{ name, mountPath }] } });
const collector = (variables: Record<string, string>, image = 'collector') => ({
  historyServerOptions: {
    collectorOptions: { image, env: Object.entries(variables).map(([name, value]) => ({ name, value })) },
  },
});

describeRule(
  'operator-managed-setting',
  'error',
  [
    [
      "the autoscaler's command",
      group({}, { autoscalerOptions: env('KUBERAY_GEN_AUTOSCALER_START_CMD').container }),
      'env[0]',
    ],
    ["a worker's certificate", rayCluster({ cluster: TLS, workers: env('RAY_TLS_CA_CERT') }), 'env[0]', GATES],
    ['the TLS path', rayCluster({ cluster: TLS, head: mount('own', '/etc/ray/tls') }), 'volumeMounts[0]', GATES],
    [
      "the autoscaler's TLS mount",
      group({}, { ...TLS, autoscalerOptions: mount('ray-tls', '/etc/ray/tls').container }),
      'volumeMounts[0]',
      GATES,
    ],
    ['the storage variable', rayCluster({ cluster: ROCKSDB, head: env('RAY_gcs_storage') }), 'env[0]', GATES],
    ['the storage path', rayCluster({ cluster: ROCKSDB, head: mount('own', '/data/gcs') }), 'volumeMounts[0]', GATES],
    [
      'the storage volume',
      rayCluster({ cluster: ROCKSDB, head: { pod: { volumes: [{ name: 'gcs-storage' }] } } }),
      'volumes[0]',
      GATES,
    ],
    ["the collector's variable", group({}, collector({ RAY_ROLE: 'x' })), 'env[0]', GATES],
    [
      "the collector's name",
      rayCluster({ cluster: collector({}), workers: { container: { name: 'ray-history-collector' } } }),
      'containers[0]',
      GATES,
    ],
  ],
  [['own TLS', rayCluster({ cluster: { tlsOptions: { enabled: false } }, head: env('RAY_USE_TLS', '1') }), GATES]],
);

const REDIS = { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } };
const annotated = (key: string, value: string) => ({ annotations: { [`ray.io/${key}`]: value } });
const OLDER = { metadata: annotated('ft-enabled', 'TRUE'), head: env('RAY_REDIS_ADDRESS') };
describeRule(
  'misplaced-redis-setting',
  'error',
  [
    [
      'the annotation, even false',
      rayJob({ cluster: REDIS, metadata: annotated('ft-enabled', 'false') }),
      'ft-enabled"]',
    ],
    [
      'the namespace',
      rayCluster({ cluster: REDIS, metadata: annotated('external-storage-namespace', 'a') }),
      'namespace"]',
    ],
    ['the password param', rayCluster({ cluster: REDIS, head: params({ 'redis-password': 'x' }) }), 'redis-password'],
    ['the password variable', rayCluster({ cluster: REDIS, head: env('REDIS_PASSWORD') }), 'env[0]'],
    ['the address variable', rayCluster({ cluster: REDIS, head: env('RAY_REDIS_ADDRESS') }), 'env[0]'],
    ['the user variable', rayCluster({ head: env('REDIS_USERNAME') }), 'env[0]'],
    ['the user param', rayCluster({ head: params({ 'redis-username': 'x' }) }), 'redis-username'],
    ['the older form in a cron job', rayCronJob(OLDER), 'env[0]'],
  ],
  [['the older form', rayService(OLDER)]],
);

const rocksdb = (options: object) => group({}, { gcsFaultToleranceOptions: { backend: 'rocksdb', ...options } });
describeRule(
  'conflicting-gcs-storage',
  'error',
  [
    ['an address', rocksdb({ redisAddress: 'a' }), 'redisAddress', GATES],
    ['a user', rocksdb({ redisUsername: {} }), 'redisUsername', GATES],
    ['a password', rocksdb({ redisPassword: {} }), 'redisPassword', GATES],
    ['a namespace', rocksdb({ externalStorageNamespace: 'a' }), 'Namespace', GATES],
    ['a size', rocksdb({ storage: { claimName: 'a', size: '1Gi' } }), 'size', GATES],
    ['a class', rocksdb({ storage: { claimName: 'a', storageClassName: '' } }), 'ClassName', GATES],
    ['access modes', rocksdb({ storage: { claimName: 'a', accessModes: ['ReadWriteOnce'] } }), 'accessModes', GATES],
  ],
  [['a new claim', rocksdb({ storage: { size: '1Gi' } }), GATES]],
);

const policy = { policy: 'DeleteSelf' };
describeRule(
  'disabled-kuberay-feature',
  'error',
  [
    ['TLS that is off', group({}, { tlsOptions: { enabled: false } }), 'tlsOptions'],
    ['a network policy', group({}, { networkPolicy: {} }), 'networkPolicy'],
    ['a collector', group({}, collector({})), 'historyServerOptions'],
    ['rocksdb', rocksdb({}), 'backend'],
    ['a suspended group', group({ suspend: true }), 'suspend', gate('RayJobDeletionPolicy', false)],
    [
      'a strategy on 1.5',
      rayJob({ spec: { deletionStrategy: { onSuccess: policy, onFailure: policy } } }),
      'deletionStrategy',
      on('1.5'),
    ],
    [
      'a policy on 1.4',
      rayJob({ spec: { deletionPolicy: 'DeleteSelf' }, head: params({}), workers: [] }),
      'deletionPolicy',
      on('1.4'),
    ],
  ],
  [['a suspended group by default', group({ suspend: true })]],
);

const auth = (options: object) => group({}, { authOptions: { enableK8sTokenAuth: true, ...options } });
describeRule(
  'unsupported-kubernetes-auth',
  'error',
  [
    ['no mode', auth({}), 'enableK8sTokenAuth'],
    ['a Secret', auth({ mode: 'token', secretName: 'a' }), 'secretName'],
  ],
  [['a RayCluster', auth({ mode: 'token' })]],
);

const network = (networkPolicy: object, fields = {}) => group(fields, { networkPolicy });
describeRule(
  'invalid-ray-network-policy',
  'error',
  [
    ['open ingress', network({ mode: 'DenyAllEgress', head: { ingressRules: [{}] } }), 'head.ingressRules', GATES],
    ['open egress', network({ mode: 'DenyAllIngress', worker: { egressRules: [{}] } }), 'worker.egressRules', GATES],
    [
      "a group's rules",
      network({ mode: 'DenyAllIngress', workerGroups: [{ groupName: 'workers', egressRules: [{}] }] }),
      '[0].egressRules',
      GATES,
    ],
    ['a capital', network({}, { groupName: 'GPU' }), 'groupName', GATES],
  ],
  [['both directions', network({ head: { ingressRules: [{}], egressRules: [{}] } }), GATES]],
);

const azure = { STORAGE_BACKEND: 'azureblob', AZURE_STORAGE_ACCOUNT_URL: 'a' };
describeRule(
  'incomplete-history-collector',
  'error',
  [
    ['no options', group({}, { historyServerOptions: {} }), 'collectorOptions', GATES],
    ['no image', group({}, collector(azure, '')), 'image', GATES],
    ['no backend', group({}, collector({})), 'env', GATES],
    ['no bucket', group({}, collector({ STORAGE_BACKEND: 'GCS' })), 'env', GATES],
    [
      'no region',
      group({}, collector({ STORAGE_BACKEND: 'aliyunoss', OSS_BUCKET: 'a', OSS_ENDPOINT: 'a' })),
      'env',
      GATES,
    ],
    [
      'the wrong credential',
      group({}, collector({ ...azure, AZURE_STORAGE_AUTH_MODE: 'connection_string' })),
      'env',
      GATES,
    ],
  ],
  [['either credential', group({}, collector(azure)), GATES]],
);

const NONE = { cluster: { upgradeStrategy: { type: 'None' } } };
describeRule(
  'embedded-upgrade-strategy',
  'error',
  [
    ['a service', rayService(NONE), 'type'],
    ['a cron job', rayCronJob(NONE), 'type'],
  ],
  [['a RayCluster', rayCluster(NONE)]],
);

describeRule(
  'invalid-group-name',
  'error',
  [
    ['64 characters', group({ groupName: 'a'.repeat(64) }), 'groupName'],
    ['58 with several hosts', group({ groupName: 'a'.repeat(58), numOfHosts: 2 }), 'groupName'],
    ['a group that scales from zero', group({ groupName: 'a_b', replicas: 0 }, AUTOSCALING), 'groupName'],
  ],
  [
    ['capitals and dots', group({ groupName: 'GPU.a100' })],
    ['63 characters', group({ groupName: 'a'.repeat(63) })],
    ['an underscore that is cut off', group({ groupName: `${'a'.repeat(50)}_b` })],
  ],
);
describeRule('invalid-group-name', 'warning', [
  ['a group with no pods', group({ groupName: 'a_b', replicas: 0 }), 'groupName'],
]);
