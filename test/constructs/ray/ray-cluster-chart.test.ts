import { App, Chart } from 'cdk8s';
import {
  checkApp,
  configureApp,
  GpuWorkerGroup,
  type GpuWorkerGroupProps,
  LabeledQueue,
  RayClusterChart,
  WorkerGroup,
} from '../../../src';
import { platform, rayCluster, rulesBrokenBy, specOf } from '../../support/constructs';

const imageOf = (group: any) => group.template.spec.containers[0].image;

function targeting(kuberayVersion: string) {
  const app = new App();
  configureApp(app, { kuberayVersion });
  return app;
}

test('a version alone gives a head that runs no tasks, one worker, and a token', () => {
  const app = new App();
  expect(specOf(rayCluster(app))).toMatchObject({
    authOptions: { mode: 'token' },
    headGroupSpec: { rayStartParams: { 'num-cpus': '0' } },
    workerGroupSpecs: [{ groupName: 'worker', replicas: 1 }],
  });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('a head that runs tasks needs no worker', () => {
  const spec = specOf(rayCluster(new App(), { head: { runsTasks: true } }));
  expect([spec.headGroupSpec.rayStartParams, spec.workerGroupSpecs]).toEqual([{}, undefined]);
});

test('default images have one Python, and CUDA only for NVIDIA', () => {
  const cluster = rayCluster(new App(), { head: { image: 'rayproject/ray:2.56.0-py311' } });
  new GpuWorkerGroup(cluster, 'nvidia');
  new GpuWorkerGroup(cluster, 'tpu', { gpuResource: 'google.com/tpu' });
  expect(specOf(cluster).workerGroupSpecs.map(imageOf)).toEqual([
    'rayproject/ray:2.56.0-py311-gpu',
    'rayproject/ray:2.56.0-py311',
  ]);
  expect(imageOf(specOf(rayCluster(new App(), { pythonVersion: '3.12' })).headGroupSpec)).toBe(
    'rayproject/ray:2.56.0-py312',
  );
});

test.each([
  ['1.4', '2.56.0', 'needs KubeRay 1.5.1, but the App targets 1.4'],
  ['1.7', '2.51.0', 'needs Ray 2.52.0'],
])('KubeRay %s with Ray %s has no token, and says so if asked for one', (kuberay, rayVersion, message) => {
  expect(specOf(rayCluster(targeting(kuberay), { rayVersion })).authOptions).toBeUndefined();
  const app = targeting(kuberay);
  rayCluster(app, { rayVersion, tokenAuth: true });
  expect(() => checkApp(app)).toThrow(message);
});

test.each([false, true])('a range of replicas turns on autoscaling (queued: %s)', (isQueued) => {
  const { app, chart, cpu } = platform();
  const cluster = rayCluster(app, { queue: isQueued ? new LabeledQueue(chart, 'q', { pools: [cpu] }) : undefined });
  expect(cluster.apiObject.toJson().metadata.annotations).toBeUndefined();
  new WorkerGroup(cluster, 'w', { pool: cpu, replicas: { min: 2, max: 5 } });
  const { metadata, spec } = cluster.apiObject.toJson();
  expect(spec).toMatchObject({ enableInTreeAutoscaling: true, autoscalerOptions: { version: 'v2' } });
  expect(spec.workerGroupSpecs[0].replicas).toBe(isQueued ? 2 : undefined);
  expect(metadata.annotations).toEqual(isQueued ? { 'kueue.x-k8s.io/elastic-job': 'true' } : undefined);
  expect(rulesBrokenBy(app)).toEqual([]);
});

const labels = { 'ray.io/accelerator-type': 'T4' };
const resources = { 'accelerator_type:T4': '1' };
const asParam = `'{"accelerator_type:T4":1}'`;

test.each<[string, string, GpuWorkerGroupProps, object]>([
  ['1.7', '2.56.0', {}, { labels, resources, rayStartParams: {} }],
  ['1.7', '2.50.0', {}, { rayStartParams: { resources: asParam } }],
  ['1.7', '2.43.0', {}, { rayStartParams: { resources: asParam } }],
  ['1.4', '2.56.0', {}, { rayStartParams: { labels: 'ray.io/accelerator-type=T4', resources: asParam } }],
  [
    '1.7',
    '2.56.0',
    { rayStartParams: { 'num-cpus': 0 } },
    { labels, rayStartParams: { 'num-cpus': '0', resources: asParam } },
  ],
  [
    '1.7',
    '2.56.0',
    { gpuResource: 'nvidia.com/mig-1g.5gb' },
    { labels, rayStartParams: { 'num-gpus': '1', resources: asParam } },
  ],
  [
    '1.7',
    '2.56.0',
    { gpuResource: 'aws.amazon.com/neuroncore' },
    { labels, resources: { ...resources, neuron_cores: '1' }, rayStartParams: {} },
  ],
  [
    '1.7',
    '2.56.0',
    { rayResources: { big_gpu: 2 } },
    { labels, rayStartParams: { resources: `'{"accelerator_type:T4":1,"big_gpu":2}'` } },
  ],
  [
    '1.7',
    '2.56.0',
    { rayStartParams: { 'temp-dir': '/a $b' } },
    { labels, resources, rayStartParams: { 'temp-dir': "'/a $b'" } },
  ],
])('the accelerator reaches Ray under KubeRay %s and Ray %s with %j', (kuberay, rayVersion, props, expected) => {
  const app = targeting(kuberay);
  const group = new GpuWorkerGroup(rayCluster(app, { rayVersion }), 'g', {
    accelerator: 'T4',
    replicas: { max: 2 },
    ...props,
  });
  const { groupName, template, minReplicas, maxReplicas, ...rayFields } = specOf(group).workerGroupSpecs[0];
  expect(rayFields).toEqual(expected);
  expect(checkApp(app).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a CPU group on a GPU pool has no accelerator', () => {
  const { app, a100 } = platform();
  expect(JSON.stringify(specOf(new WorkerGroup(rayCluster(app), 'w', { pool: a100 })))).not.toContain('A100');
});

test('the spec patch reaches a group by its name', () => {
  const cluster = rayCluster(new App(), { spec: { workerGroupSpecs: [{ groupName: 'b', priority: 2 }] } });
  for (const id of ['a', 'b']) new WorkerGroup(cluster, id);
  expect(specOf(cluster).workerGroupSpecs.map(({ priority }: any) => priority)).toEqual([undefined, 2]);
});

test('conflicts are errors', () => {
  const chart = new Chart(new App(), 'plain');
  expect(chart instanceof RayClusterChart).toBe(false);
  expect(() => new WorkerGroup(chart, 'w')).toThrow('is not a Ray chart');
  expect(() => new WorkerGroup(rayCluster(), 'w', { replicas: { min: 3, max: 2 } })).toThrow('above `max`');
  expect(() => new WorkerGroup(rayCluster(), 'w', { rayStartParams: { resources: '{}' } })).toThrow(
    'use `rayResources`',
  );
  expect(() => new GpuWorkerGroup(rayCluster(), 'w', { gpus: 0 })).toThrow('give at least 1');
  expect(() => rayCluster(new App(), { head: { gpus: 1 } })).toThrow('runsTasks');
  expect(() => rayCluster(new App(), { priorityClass: 'high' })).toThrow('without a queue');
});
