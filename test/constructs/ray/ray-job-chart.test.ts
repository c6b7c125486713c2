import { App } from 'cdk8s';
import { load } from 'js-yaml';
import { configureApp, GpuWorkerGroup, LabeledQueue, RayCronJobChart, RayJobChart, WorkerGroup } from '../../../src';
import { platform, rayCluster, refusal, rulesBrokenBy, specOf } from '../../support/constructs';
import { rayVersion, soundObjects } from '../../support/ray-charts';

const base = { rayVersion, entrypoint: 'python train.py' };

test('a queued job shuts down, and its submitter goes where the head does', () => {
  const { app, chart, cpu, a100 } = platform();
  const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [cpu, a100] });
  const job = new RayJobChart(app, 'train', {
    ...base,
    queue,
    head: { pool: cpu, tolerations: [{ key: 'spot', operator: 'Exists' }] },
    image: 'example.com/ray:1',
    imagePullSecrets: ['registry'],
    runtimeEnv: { pip: ['torch'], spec: { config: { setup_timeout_seconds: 60 } } },
    entrypointResources: { cpu: 1, gpus: 0.5 },
    activeDeadlineSeconds: 600,
    backoffLimit: 2,
  });
  new GpuWorkerGroup(job, 'gpu', { pool: a100 });
  const { metadata, spec } = soundObjects(app).find(({ kind }) => kind === 'RayJob');
  expect(metadata.labels).toEqual({ 'kueue.x-k8s.io/queue-name': 'research' });
  expect(spec).toMatchObject({
    shutdownAfterJobFinishes: true,
    entrypointNumGpus: 0.5,
    activeDeadlineSeconds: 600,
    backoffLimit: 2,
  });
  expect(load(spec.runtimeEnvYAML)).toEqual({ pip: ['torch'], config: { setup_timeout_seconds: 60 } });
  expect(spec.rayClusterSpec.authOptions).toEqual({ mode: 'token' });
  expect(spec.rayClusterSpec.workerGroupSpecs[0].rayStartParams).toEqual({});
  expect(spec.submitterPodTemplate.spec).toMatchObject({
    nodeSelector: { pool: 'cpu' },
    tolerations: [{ key: 'spot' }],
    imagePullSecrets: [{ name: 'registry' }],
    containers: [{ image: 'example.com/ray:1' }],
    restartPolicy: 'Never',
  });
  expect([job.dashboardAddress, job.clientAddress]).toEqual([
    'http://train-head-svc.ml.svc:8265',
    'ray://train-head-svc.ml.svc:10001',
  ]);
});

test("a submitter with a pool of its own takes nothing of the head's place", () => {
  const { app, cpu, a100 } = platform();
  const job = new RayJobChart(app, 'train', {
    ...base,
    head: { pool: a100 },
    submitter: { pool: cpu, backoffLimit: 0 },
  });
  const { submitterPodTemplate, submitterConfig } = specOf(job);
  expect(submitterPodTemplate.spec.nodeSelector).toEqual({ pool: 'cpu' });
  expect(submitterPodTemplate.spec.tolerations).toBeUndefined();
  expect(submitterConfig).toEqual({ backoffLimit: 0 });
});

test.each(['chart', 'name'])('a job on an existing cluster, given as a %s', (form) => {
  const { app, cpu } = platform();
  const cluster = rayCluster(app, { namespace: 'ml', head: { pool: cpu }, imagePullSecrets: ['registry'] });
  const props = form === 'chart' ? { cluster } : { cluster: 'demo', namespace: 'ml', rayVersion };
  const job = new RayJobChart(app, 'report', { entrypoint: 'true', ...props });
  const { metadata, spec } = soundObjects(app).find(({ kind }) => kind === 'RayJob');
  expect(metadata.namespace).toBe('ml');
  expect(Object.keys(spec).sort()).toEqual(['clusterSelector', 'entrypoint', 'submitterPodTemplate']);
  expect(spec.clusterSelector).toEqual({ 'ray.io/cluster': 'demo' });
  expect(spec.submitterPodTemplate.spec).toMatchObject({
    nodeSelector: { pool: 'cpu' },
    imagePullSecrets: [{ name: 'registry' }],
  });
  expect(job.dashboardAddress).toBe(cluster.dashboardAddress);
  new WorkerGroup(job, 'idle');
  expect(() => app.synthYaml()).toThrow('worker groups unused');
});

test('deletion rules take the place of the shutdown', () => {
  const app = new App();
  const deletionRules = [{ policy: 'DeleteSelf', condition: { jobStatus: 'SUCCEEDED', ttlSeconds: 60 } }] as const;
  new RayJobChart(app, 'train', { ...base, deletionRules, suspend: false });
  expect(soundObjects(app)[0].spec).toMatchObject({
    shutdownAfterJobFinishes: false,
    deletionStrategy: { deletionRules },
    suspend: false,
  });
});

test("a network policy selects the job's pods, whatever its cluster is called", () => {
  const app = new App();
  new RayJobChart(app, 'train', { ...base, networkPolicy: true });
  const [job, policy] = soundObjects(app);
  const { headGroupSpec, workerGroupSpecs } = job.spec.rayClusterSpec;
  expect(policy.spec.podSelector.matchLabels).toEqual({ 'rayfit/owner': 'rayjob-train' });
  for (const { template } of [headGroupSpec, ...workerGroupSpecs])
    expect(template.metadata.labels).toEqual(policy.spec.podSelector.matchLabels);
});

test.each<[string, any]>([
  ['entrypoint', { entrypoint: undefined }],
  ['entrypoint', { entrypoint: [] }],
  ['entrypoint', { submissionMode: 'InteractiveMode' }],
  ['rayVersion', { rayVersion: undefined }],
  ['submitter', { submissionMode: 'HTTPMode', submitter: {} }],
  ['head', { cluster: 'demo', head: {} }],
  ['runtimeEnv.uv', { runtimeEnv: { pip: [], uv: [] } }],
  ['suspend', { queued: true, suspend: false }],
  ['shutdownAfterJobFinishes', { queued: true, shutdownAfterJobFinishes: false }],
  ['queue', { queued: true, cluster: 'demo' }],
])('%s is refused in %j', (prop, { queued, ...props }) => {
  const app = new App();
  const queue = queued && LabeledQueue.fromName(app, 'queue', 'research');
  expect(refusal(() => new RayJobChart(app, 'train', { ...base, queue, ...props })).issues[0]!.path.join('.')).toBe(
    prop,
  );
});

describe('a schedule', () => {
  const nightly = { ...base, schedule: '0 2 * * *' };
  const queued = (name: string) => {
    const { app, chart, cpu } = platform();
    configureApp(app, { featureGates: { RayCronJob: true } });
    const queue = new LabeledQueue(chart, name, { namespace: 'ml', pools: [cpu] });
    return {
      app,
      job: new RayCronJobChart(app, 'nightly', { ...nightly, queue, timeZone: 'Europe/Paris', suspend: false }),
    };
  };

  test('is queued through the default queue, since runs carry no labels', () => {
    const { metadata, spec } = soundObjects(queued('default').app).find(({ kind }) => kind === 'RayCronJob');
    expect(metadata).toEqual({ name: 'nightly', namespace: 'ml' });
    expect(spec).toMatchObject({
      schedule: '0 2 * * *',
      timeZone: 'Europe/Paris',
      suspend: false,
      jobTemplate: { shutdownAfterJobFinishes: true },
    });
    expect(refusal(() => queued('research')).message).toContain('name the queue `default`');
  });

  test('cannot autoscale under a queue', () => {
    const { app, job } = queued('default');
    new WorkerGroup(job, 'cpu', { replicas: { max: 2 } });
    expect(() => app.synthYaml()).toThrow('fixed number');
  });

  test('has a finding while its gate is off', () => {
    const app = new App();
    new RayCronJobChart(app, 'nightly', nightly);
    expect(rulesBrokenBy(app)).toHaveLength(1);
  });
});
