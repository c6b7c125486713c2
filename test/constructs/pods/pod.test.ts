import * as plus from 'cdk8s-plus-28';
import { ComputeTemplate, WorkerGroup, type WorkerGroupProps } from '../../../src';
import { GPU_TAINT, platform, rayCluster, refusal, specOf } from '../../support/constructs';

type Make = (given: ReturnType<typeof platform>) => WorkerGroupProps;

function podOf(make: Make) {
  const given = platform();
  const cluster = rayCluster(given.app, { env: { SHARED: 'chart', KEPT: 'chart' } });
  return specOf(new WorkerGroup(cluster, 'w', make(given))).workerGroupSpecs[0].template;
}

test('the pool gives selector and tolerations, and props and patch add to them', () => {
  const { spec } = podOf(({ a100 }) => ({
    pool: a100,
    nodeSelector: { disk: 'ssd' },
    tolerations: [{ key: 'a' }],
    podTemplate: { spec: { tolerations: [{ key: 'b' }], containers: [{ name: 'ray-worker', workingDir: '/w' }] } },
  }));
  expect(spec).toMatchObject({
    nodeSelector: { pool: 'a100', disk: 'ssd' },
    tolerations: [GPU_TAINT, { key: 'a' }, { key: 'b' }],
    containers: [{ workingDir: '/w', image: 'rayproject/ray:2.56.0' }],
  });
});

test('a compute template gives size and pool', () => {
  const { spec } = podOf(({ chart, a100 }) => ({
    compute: new ComputeTemplate(chart, 't', { pool: a100, cpu: 2.5, memoryPerCpu: '1Gi' }),
    gpus: 2,
  }));
  const size = { cpu: '2.5', memory: '2560Mi', 'nvidia.com/gpu': '2' };
  expect(spec.containers[0].resources).toEqual({ requests: size, limits: size });
  expect(spec.nodeSelector).toEqual({ pool: 'a100' });
});

test('cdk8s-plus objects render as plain specs do', () => {
  const fromPlus = podOf(({ chart }) => {
    const secret = plus.Secret.fromSecretName(chart, 's', 'keys');
    const volume = plus.Volume.fromEmptyDir(chart, 'v', 'scratch');
    return {
      env: { SHARED: plus.EnvValue.fromResource(plus.ResourceFieldPaths.CPU_LIMIT, { divisor: '1m' }) },
      envFrom: [secret, plus.Env.fromConfigMap(plus.ConfigMap.fromConfigMapName(chart, 'c', 'settings'), 'X_')],
      imagePullSecrets: [secret],
      serviceAccount: new plus.ServiceAccount(chart, 'a', { metadata: { name: 'runner' } }),
      volumes: ['/a', '/b'].map((mountPath) => ({ volume, mountPath })),
    };
  });
  const valueFrom = { resourceFieldRef: { resource: 'limits.cpu', divisor: '1m' } };
  const plain = podOf(() => ({
    env: { SHARED: { valueFrom } },
    envFrom: [{ secretRef: { name: 'keys' } }, { configMapRef: { name: 'settings' }, prefix: 'X_' }],
    imagePullSecrets: ['keys'],
    serviceAccount: 'runner',
    volumes: ['/a', '/b'].map((mountPath) => ({ volume: { name: 'scratch', emptyDir: {} }, mountPath })),
  }));
  expect(fromPlus).toEqual(plain);
  expect(plain.spec.volumes).toHaveLength(1);
  expect(plain.spec.containers[0].env).toEqual([
    { name: 'SHARED', valueFrom },
    { name: 'KEPT', value: 'chart' },
  ]);
});

test.each<[WorkerGroupProps, object]>([
  [{ topology: { required: 'rack', group: 'g' } }, { 'required-topology': 'rack', 'group-name': 'g' }],
  [{ topology: { preferred: 'rack' } }, { 'preferred-topology': 'rack' }],
  [{ topology: { unconstrained: true } }, { 'unconstrained-topology': 'true' }],
  [
    { numOfHosts: 4, topology: { slices: { level: 'rack' } } },
    { 'slice-required-topology': 'rack', 'slice-size': '4' },
  ],
  [
    {
      topology: {
        slices: [
          { level: 'block', size: 8 },
          { level: 'rack', size: 2 },
        ],
      },
    },
    { 'slice-required-topology-constraints': '[{"topology":"block","size":8},{"topology":"rack","size":2}]' },
  ],
])('%j becomes annotations', (props, expected) => {
  const prefixed = Object.entries(expected).map(([key, value]) => [`kueue.x-k8s.io/podset-${key}`, value]);
  expect(podOf(() => props).metadata.annotations).toEqual(Object.fromEntries(prefixed));
});

test.each<[string, Make]>([
  ['nodeSelector.pool', ({ cpu }) => ({ pool: cpu, nodeSelector: { pool: 'other' } })],
  ['memoryPerCpu', () => ({ memory: '1Gi', memoryPerCpu: '1Gi' })],
  ['cpu', ({ chart }) => ({ compute: new ComputeTemplate(chart, 't', { cpu: 1 }), cpu: 2 })],
  ['accelerator', ({ a100 }) => ({ pool: a100, gpus: 1, accelerator: 'T4' })],
  ['accelerator', () => ({ accelerator: 'T4' })],
  ['extendedResources.nvidia.com/gpu', () => ({ gpus: 1, extendedResources: { 'nvidia.com/gpu': 2 } })],
  ['topology.preferred', () => ({ topology: { required: 'a', preferred: 'b' } })],
  ['topology.slices.size', () => ({ topology: { slices: { level: 'a' } } })],
])('a conflict is an error at %s', (path, make) => {
  expect(refusal(() => podOf(make)).issues.map((issue) => issue.path.join('.'))).toEqual([path]);
});
