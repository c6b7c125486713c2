import { App } from 'cdk8s';
import {
  argoIgnoreDifferences,
  LabeledQueue,
  RayClusterChart,
  type RayClusterChartProps,
  WorkerGroup,
} from '../../../src';
import { platform, rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';
import { rayVersion, runRecorded, soundObjects } from '../../support/ray-charts';

function rendered(props: Partial<RayClusterChartProps>, group?: object, app = new App()) {
  const cluster = rayCluster(app, props);
  if (group) new WorkerGroup(cluster, 'cpu', group);
  const objects = Object.fromEntries(soundObjects(app).map((object) => [object.kind, object]));
  const { spec } = objects.RayCluster;
  return { objects, spec, head: spec.headGroupSpec.template.spec, workers: spec.workerGroupSpecs[0] };
}

const range = { replicas: { max: 3 } };

test.each([true, false, undefined])('suspend: %s is written as given', (suspend) => {
  const { spec } = rendered({ suspend, upgradeStrategy: 'Recreate' });
  expect([spec.suspend, spec.upgradeStrategy]).toEqual([suspend, { type: 'Recreate' }]);
});

test("the autoscaler's settings are written, and its own fields are not", () => {
  const autoscaler = { idleTimeoutSeconds: 300, upscalingMode: 'Conservative', memory: '1Gi' } as const;
  const { spec, workers } = rendered(
    { autoscaler, rayVersion: '2.61.0' },
    { ...range, idleTimeoutSeconds: 0, priority: 2 },
  );
  expect(spec.autoscalerOptions).toMatchObject({
    version: 'v2',
    idleTimeoutSeconds: 300,
    upscalingMode: 'Conservative',
    resources: { limits: { cpu: '500m', memory: '1Gi' } },
  });
  expect(workers).toMatchObject({ idleTimeoutSeconds: 0, priority: 2 });
  expect(Object.keys(workers).filter((key) => ['replicas', 'scaleStrategy'].includes(key))).toEqual([]);
});

test.each([
  [range, [{ name: 'kueue.x-k8s.io/elastic-job' }]],
  [{}, undefined],
])("queued pods of %j have Kueue's gate if they are elastic", (group, gates) => {
  const { app, chart, cpu } = platform();
  const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [cpu] });
  const { head, workers } = rendered({ queue }, group, app);
  expect([head.schedulingGates, workers.template.spec.schedulingGates]).toEqual([gates, gates]);
});

test('Argo CD is told of autoscaling clusters alone', () => {
  const app = new App();
  new WorkerGroup(rayCluster(app, { namespace: 'ml' }), 'cpu', range);
  const fixed = new RayClusterChart(app, 'fixed', { rayVersion });
  const jqPathExpressions = ['.spec.workerGroupSpecs[].replicas', '.spec.workerGroupSpecs[].scaleStrategy'];
  expect(argoIgnoreDifferences(app)).toEqual([
    { group: 'ray.io', kind: 'RayCluster', name: 'demo', namespace: 'ml', jqPathExpressions },
  ]);
  expect(argoIgnoreDifferences(fixed)).toEqual([]);
});

test("only the autoscaler's pod mounts the account's token", () => {
  const { objects, head, workers } = rendered({ createServiceAccount: { annotations: { role: 'a' } } }, range);
  expect(objects.ServiceAccount).toMatchObject({
    metadata: { name: 'demo-ray', annotations: { role: 'a' } },
    automountServiceAccountToken: false,
  });
  expect(head).toMatchObject({ serviceAccountName: 'demo-ray', automountServiceAccountToken: true });
  expect(workers.template.spec.serviceAccountName).toBe('demo-ray');
  expect(workers.template.spec.automountServiceAccountToken).toBeUndefined();
  expect(rendered({ serviceAccount: 'own' }, range).head.automountServiceAccountToken).toBe(true);
});

test('an external Redis is only referred to', () => {
  const { objects, spec } = rendered({
    faultTolerance: { address: 'redis:6380', username: 'ray', secret: 's', secretKey: 'k' },
  });
  expect(Object.keys(objects)).toEqual(['RayCluster']);
  expect(spec.gcsFaultToleranceOptions).toEqual({
    redisAddress: 'redis:6380',
    redisUsername: { value: 'ray' },
    redisPassword: { valueFrom: { secretKeyRef: { name: 's', key: 'k' } } },
  });
});

test("our Redis runs on the head's pool, and never without a password", () => {
  const { app, cpu } = platform();
  const { objects, spec } = rendered({ head: { pool: cpu }, faultTolerance: { secret: 's' } }, undefined, app);
  const { metadata, spec: pod } = objects.Deployment.spec.template;
  expect(spec.gcsFaultToleranceOptions.redisAddress).toBe(`${objects.Service.metadata.name}:6379`);
  expect(objects.Service.spec.selector).toEqual(metadata.labels);
  expect(pod.nodeSelector).toEqual({ pool: 'cpu' });
  expect(pod.containers[0].env).toEqual([{ name: 'REDIS_PASSWORD', ...spec.gcsFaultToleranceOptions.redisPassword }]);
  const start = (REDIS_PASSWORD: string) => runRecorded(pod.containers[0].command, { REDIS_PASSWORD }).calls;
  expect(start('a $b')[0]!.slice(-2)).toEqual(['--requirepass', 'a $b']);
  expect(start('')).toEqual([]);
});

test('storage reaches the pods and `ray start`', () => {
  const group = {
    memory: '16Gi',
    objectStoreMemory: '4Gi',
    sharedMemory: '5Gi',
    spill: { size: '50Gi', storageClassName: 'ssd' },
  };
  const { objects, head, workers } = rendered({ checkpoints: { size: '1Ti' } }, group);
  expect(objects.PersistentVolumeClaim.spec).toMatchObject({
    accessModes: ['ReadWriteMany'],
    resources: { requests: { storage: '1Ti' } },
  });
  const checkpoints = {
    name: 'checkpoints',
    persistentVolumeClaim: { claimName: objects.PersistentVolumeClaim.metadata.name },
  };
  expect(head.volumes).toEqual([checkpoints]);
  expect(head.containers[0].env).toEqual([{ name: 'CHECKPOINT_DIR', value: '/mnt/checkpoints' }]);
  expect(workers.rayStartParams).toEqual({
    'object-store-memory': String(2 ** 32),
    'object-spilling-directory': '/mnt/spill',
  });
  const { containers, volumes } = workers.template.spec;
  expect(containers[0].volumeMounts.map(({ mountPath }: any) => mountPath)).toEqual([
    '/mnt/spill',
    '/dev/shm',
    '/mnt/checkpoints',
  ]);
  expect(volumes).toMatchObject([
    { ephemeral: { volumeClaimTemplate: { spec: { storageClassName: 'ssd' } } } },
    { emptyDir: { medium: 'Memory', sizeLimit: '5Gi' } },
    checkpoints,
  ]);
});

test('an object store larger than its pod is a finding', () => {
  const app = new App();
  rayCluster(app, { head: { objectStoreMemory: '64Gi' } });
  expect(rulesBrokenBy(app)).toEqual([expect.stringContaining('object-store')]);
});

test.each([
  ['small', '1', 4, '2', '8Gi'],
  ['medium', '2', 4, '4', '8Gi'],
  ['large', '4', 8, '8', '16Gi'],
] as const)('the %s preset', (preset, headCpu, replicas, cpu, memory) => {
  const { spec, head, workers } = rendered({ preset }, {});
  expect(head.containers[0].resources.limits).toEqual({ cpu: headCpu, memory: '8Gi' });
  expect([workers.replicas, workers.template.spec.containers[0].resources.limits]).toEqual([replicas, { cpu, memory }]);
  expect(spec.workerGroupSpecs.map(({ groupName }: any) => groupName)).toEqual(['worker', 'cpu']);
});

test.each<[string, object, object?]>([
  ['autoscaler', { autoscaler: {} }],
  ['idleTimeoutSeconds', {}, { idleTimeoutSeconds: 1 }],
  ['priority', { rayVersion: '2.55.0' }, { ...range, priority: 1 }],
  ['createServiceAccount', { serviceAccount: 'own', createServiceAccount: true }],
  ['faultTolerance.secret', { faultTolerance: {} }],
  ['faultTolerance.redis', { faultTolerance: { secret: 's', address: 'a:1', redis: {} } }],
  ['checkpoints', { checkpoints: {} }],
  [
    'rayStartParams.object-store-memory',
    {},
    { objectStoreMemory: '1Gi', rayStartParams: { 'object-store-memory': 1 } },
  ],
])('%s is refused', (...[path, props, group = {}]) => {
  const error = refusal(() => rendered(props, group));
  expect(error.issues[0]!.path.join('.')).toBe(path);
});
