// Ray objects that follow their CRD and have its defaults, since the oracle applies neither.
import {
  type GroupParts,
  rayCluster,
  rayCronJob,
  rayJob,
  type RayParts,
  rayService,
} from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';

type Fields = Record<string, unknown>;

const DEFAULTS = { minReplicas: 0, maxReplicas: 2147483647, numOfHosts: 1 };
const ENV = {
  RAY_enable_autoscaler_v2: ['1', 'true', '0', 'True'],
  RAY_REDIS_ADDRESS: ['redis:6379'],
  REDIS_PASSWORD: ['a', ''],
  REDIS_USERNAME: ['a'],
};

function envOf(variables: Record<string, string>): object[] | undefined {
  const env = Object.entries(variables).map(([name, value]) => ({ name, value }));
  return env.length > 0 ? env : undefined;
}

function doubtfulGroup(dice: Dice, own: Fields): GroupParts {
  const params = {
    'num-cpus': ['1', ''],
    memory: ['1000000000'],
    labels: ['a=b', ''],
    'redis-password': ['a', ''],
    'redis-username': ['a', ''],
  };
  const fields = {
    resources: [{ CPU: '2' }, { slot: '1' }, {}],
    labels: [{ a: 'b' }, { 'a.io/b': '' }, { 'a b': 'c' }, { a: '-' }],
  };
  return {
    group: { ...own, rayStartParams: dice.some(3, params), ...dice.some<unknown>(8, fields) },
    pod: dice.some<unknown>(4, {
      restartPolicy: ['Never', 'Always', 'OnFailure', ''],
      containers: [dice.chance(20) ? [] : [{ name: 'ray', image: 'ray' }]],
    }),
    container: { env: envOf(dice.some(4, ENV)) },
  };
}

function doubtfulCluster(dice: Dice): RayParts {
  const bounds = {
    minReplicas: [-1, 1, 3],
    maxReplicas: [-1, 0, 2, 5],
    replicas: [0, 9],
    suspend: [true, false],
    idleTimeoutSeconds: [-1, 0, 60],
  };
  const authOptions = dice.some<unknown>(60, {
    mode: ['token', 'token', 'disabled'],
    enableK8sTokenAuth: [true, false],
    secretName: ['token'],
  });
  const annotations = dice.some(5, {
    'ray.io/ft-enabled': ['true', 'True', 'false', ''],
    'ray.io/external-storage-namespace': ['a', ''],
    'ray.io/initializing-timeout': ['5m', '30', '0', '-1s', '1d', '+5', '1.5', ''],
  });
  return {
    metadata: { name: dice.mostly(['demo'], ['1a', 'a.b', 'a'.repeat(dice.int(36, 56))]), annotations },
    cluster: {
      enableInTreeAutoscaling: dice.maybe(45, true, true, true, false),
      ...dice.some<unknown>(20, {
        rayVersion: [
          undefined,
          '2.51.9',
          '2.52.0',
          '2.54',
          'v2.55.0',
          '2.55.0rc1',
          '3.0.0.dev0',
          'nightly',
          '2',
          '02.55.0',
          '2.055',
        ],
        autoscalerOptions: [
          dice.some<unknown>(60, { version: ['v1', 'v2', 'v2'], idleTimeoutSeconds: [-1, 0, 60, 60] }),
        ],
        gcsFaultToleranceOptions: [{ redisAddress: 'redis:6379' }],
        authOptions: [authOptions],
      }),
      upgradeStrategy: dice.maybe(5, { type: 'Recreate' }, { type: 'None' }, {}),
    },
    head: doubtfulGroup(dice, {}),
    workers: dice.list(0, 2, (index) =>
      doubtfulGroup(dice, { ...DEFAULTS, groupName: `group-${index}`, ...dice.some<unknown>(8, bounds) }),
    ),
  };
}

function deletion(dice: Dice): Fields {
  const policy = (): string => dice.pick('DeleteCluster', 'DeleteWorkers', 'DeleteSelf', 'DeleteNone');
  if (dice.chance(40)) return { onSuccess: { policy: policy() }, onFailure: { policy: policy() } };
  const deletionRules = dice.list(1, 3, () => ({
    policy: policy(),
    condition: {
      ...dice.pick({ jobStatus: 'SUCCEEDED' }, { jobStatus: 'FAILED' }, { jobDeploymentStatus: 'Failed' }),
      ttlSeconds: dice.pick(0, 10, 20),
    },
  }));
  return { deletionRules };
}

function doubtfulJob(dice: Dice): Fields {
  return {
    shutdownAfterJobFinishes: dice.pick(true, false, undefined),
    submissionMode: dice.pick('K8sJobMode', 'K8sJobMode', 'HTTPMode', 'InteractiveMode', 'SidecarMode'),
    deletionStrategy: dice.maybe(25, deletion(dice)),
    ...dice.some<unknown>(7, {
      suspend: [true, false],
      ttlSecondsAfterFinished: [-1, 0, 60],
      backoffLimit: [-1, 0, 2, 2],
      activeDeadlineSeconds: [-1, 0, 60, 60],
      preRunningDeadlineSeconds: [1, 60],
      clusterSelector: [
        { 'ray.io/cluster': 'other' },
        { 'ray.io/cluster': 'other' },
        { 'ray.io/cluster': '' },
        { a: 'b' },
        {},
      ],
      rayClusterSpec: [undefined],
      submitterConfig: [{ backoffLimit: 1 }, {}],
      submitterPodTemplate: [{ spec: { restartPolicy: 'Never', containers: [{ name: 'submit', image: 'ray' }] } }],
      runtimeEnvYAML: [
        'pip: [a]',
        '',
        'null',
        '# none',
        'pip',
        '- a',
        'a: [',
        'a: 1\na: 2',
        '1: a',
        'a: .inf',
        'a: 1\n---\n[',
      ],
    }),
  };
}

function doubtfulService(dice: Dice): Fields {
  const type = dice.pick('NewCluster', 'None', 'NewClusterWithIncrementalUpgrade', 'Recreate', '', undefined);
  const clusterUpgradeOptions = {
    maxSurgePercent: dice.pick(50, 101),
    stepSizePercent: 10,
    intervalSeconds: dice.pick(0, 10),
    gatewayClassName: 'a',
  };
  return dice.some<unknown>(20, {
    upgradeStrategy: [{ type }, { type, clusterUpgradeOptions }],
    rayClusterDeletionDelaySeconds: [0, 60],
  });
}

/** An object of any of the four kinds, with settings that the operator may refuse. */
export function doubtfulObject(dice: Dice): Readonly<Fields> {
  const parts = doubtfulCluster(dice);
  const kind = dice.pick('cluster', 'job', 'service', 'cron');
  if (kind === 'job') return rayJob({ ...parts, spec: doubtfulJob(dice) });
  if (kind === 'cron')
    return rayCronJob({
      ...parts,
      spec: { schedule: dice.mostly(['@daily'], ['* * *']), jobTemplate: doubtfulJob(dice) },
    });
  if (kind === 'cluster') {
    const labels = dice.some(15, { 'ray.io/originated-from-crd': ['RayJob', 'RayService', 'RayCluster', 'other'] });
    return rayCluster({ ...parts, metadata: { ...parts.metadata, labels } });
  }
  const headService = dice.maybe(8, { metadata: { name: 'own' } }, { metadata: { name: '' } });
  return rayService({
    ...parts,
    head: { ...parts.head, group: { ...parts.head?.group, headService } },
    spec: doubtfulService(dice),
  });
}

const LIMITS = {
  'nvidia.com/gpu': ['0', '1', '4'],
  'amd.com/gpu': ['2'],
  'nvidia.com/mig-1g.10gb': ['3'],
  'google.com/tpu': ['0', '4'],
  'aws.amazon.com/neuroncore': ['2'],
};
const SIZE_PARAMS = {
  'num-cpus': ['0', '3', ''],
  'num-gpus': ['0', '2'],
  memory: ['1000'],
  resources: [
    `'{"slot": 1}'`,
    `'{"TPU": 1.5}'`,
    '"{\\"slot\\": 1}"',
    '{"a<b":1e21}',
    '{"a":1e-7}',
    '{}',
    'null',
    '{"a":null}',
    'oops',
    '',
  ],
};
const OTHER_PARAMS = {
  block: ['false', 'true'],
  port: ['6380'],
  address: ['elsewhere:1'],
  'dashboard-host': ['127.0.0.1'],
  'metrics-export-port': ['9000'],
  'include-dashboard': ['true', 'False'],
  'include-log-monitor': ['true', 'false'],
  'disable-usage-stats': ['true', 'TRUE', 'false', ''],
  'log-color': ['true'],
  'no-monitor': ['false'],
  'plasma-directory': ['/tmp', ''],
  'object-store-memory': ['100000000'],
};
const GROUP_RESOURCES = {
  CPU: ['2', '500m', '0'],
  Memory: ['1Gi'],
  GPU: ['1', '0.5'],
  TPU: ['4'],
  slot: ['1', '0.3', '1.15', '2.2e-1', '700m', '1.1k', '0.5Ki', '1k', '0', 'many'],
};

function builtGroup(dice: Dice, own: Fields): GroupParts {
  const hasResources = dice.chance(25);
  const sizes = { cpu: ['0', '100m', '1500m', '4'], memory: ['0', '100M', '8Gi'] };
  const other = { name: 'other', image: 'other', resources: { requests: dice.some(60, sizes) } };
  const { cpu, memory } = dice.some(70, sizes);
  return {
    group: {
      ...own,
      rayStartParams: { ...dice.some(hasResources ? 0 : 15, SIZE_PARAMS), ...dice.some(8, OTHER_PARAMS) },
      resources: hasResources ? dice.some(45, GROUP_RESOURCES) : undefined,
      labels: dice.maybe(
        30,
        dice.some(50, { zone: ['a', ''], team: ['b'], 'ray.io/group': ['own'], 'app.kubernetes.io/name': ['own'] }),
      ),
    },
    metadata: {
      labels: dice.some(10, {
        team: ['a'],
        'ray.io/cluster': ['own'],
        'ray.io/identifier': ['own'],
        'ray.io/is-ray-node': ['no'],
        'ray.io/node-type': ['own'],
      }),
      annotations: dice.some(5, { 'ray.io/overwrite-container-cmd': ['true', 'True', 'false'] }),
    },
    limits: { cpu, memory, ...dice.some(12, LIMITS) },
    pod: dice.some<unknown>(15, {
      initContainers: [[other], [{ ...other, restartPolicy: 'Always' }]],
      restartPolicy: ['Never'],
    }),
    container: dice.some<unknown>(15, {
      command: [
        ['echo', 'a b'],
        ['ray', 'start', '--head'],
        ['/bin/bash', '-lc', '--'],
      ],
      args: [['echo a'], ['ray start --block'], ['$KUBERAY_GEN_RAY_START_CMD']],
      ports: [
        [{ name: 'metrics', containerPort: 9000 }],
        [{ name: 'gcs', containerPort: 6379 }],
        [{ containerPort: 8080 }],
      ],
      volumeMounts: [
        [{ name: 'own', mountPath: '/dev/shm' }],
        [{ name: 'own', mountPath: '/tmp/ray' }],
        [{ name: 'shared-mem', mountPath: '/data' }],
        [{ name: 'ray-token', mountPath: '/token' }],
      ],
      resources: [{ requests: dice.some(70, sizes) }],
    }),
  };
}

/** A cluster that the operator accepts, with settings that shape its pods. */
export function buildableCluster(dice: Dice): Readonly<Fields> {
  const autoscalerOptions = dice.some<unknown>(50, {
    version: ['v1', 'v2'],
    resources: [{}, { limits: { cpu: '1' } }],
    volumeMounts: [[{ name: 'own', mountPath: '/tmp/ray' }], [{ name: 'own', mountPath: '/data' }]],
  });
  const redis = dice.some(50, { redisUsername: [{ value: 'a' }], redisPassword: [{ value: 'b' }] });
  return rayCluster({
    metadata: {
      namespace: 'ml',
      annotations: dice.some(8, { 'ray.io/overwrite-container-cmd': ['true', 'TRUE', 'false'] }),
    },
    cluster: {
      ...dice.maybe(40, { enableInTreeAutoscaling: true, autoscalerOptions }),
      gcsFaultToleranceOptions: dice.maybe(20, { redisAddress: 'redis:6379', ...redis }),
      authOptions: dice.maybe(25, { mode: 'token' }, { mode: 'token', enableK8sTokenAuth: true }),
    },
    head: builtGroup(dice, {}),
    workers: builtGroup(dice, { ...DEFAULTS, numOfHosts: dice.pick(1, 1, 4) }),
  });
}
