import { App, Chart } from 'cdk8s';
import * as plus from 'cdk8s-plus-28';
import { checkApp, GpuWorkerGroup, LabeledQueue, RayClusterChart, WorkerGroup } from '../../../src';
import { platform, rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';
import { appWith, objectsOf } from '../../support/surroundings';

const hardOf = (app: App) => objectsOf(app, 'ResourceQuota')[0].spec.hard;

test('holds every group at its maximum, with the autoscaler and the head services', () => {
  const { app, chart, cpu, a100 } = platform();
  const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [cpu, a100] });
  const cluster = rayCluster(app, { queue, resourceQuota: true, head: { pool: cpu, jupyter: { secret: 'dev' } } });
  new GpuWorkerGroup(cluster, 'gpu', {
    pool: a100,
    gpus: 4,
    cpu: 10,
    memory: '64Gi',
    replicas: { max: 3 },
    numOfHosts: 2,
  });
  expect(objectsOf(app, 'ResourceQuota')[0].metadata).toEqual({ name: 'demo', namespace: 'ml' });
  expect(hardOf(app)).toEqual({
    pods: '7',
    'requests.cpu': '62',
    'requests.memory': `${(4 + 2 + 6 * 64) * 1024 + 512}Mi`,
    'requests.nvidia.com/gpu': '24',
  });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test("counts KubeRay's init container where it outweighs a worker", () => {
  const app = new App();
  new WorkerGroup(rayCluster(app, { resourceQuota: true }), 'tiny', { cpu: '100m', replicas: 5 });
  expect(hardOf(app)['requests.cpu']).toBe('2');
});

test("holds the App's other pods in the namespace, which it limits too, and a Deployment's surge", () => {
  const app = appWith({ resourceQuota: true, mlflow: true });
  new RayClusterChart(app, 'second', { namespace: 'ml', rayVersion: '2.56.0' });
  new RayClusterChart(app, 'far', { namespace: 'other', rayVersion: '2.56.0' });
  expect(hardOf(app).pods).toBe('5');
  new plus.Deployment(new Chart(app, 'web', { namespace: 'ml' }), 'web', {
    replicas: 2,
    containers: [{ image: 'web' }],
  });
  expect(hardOf(app).pods).toBe('8');
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('limits only what is given, and is checked', () => {
  const app = appWith({ resourceQuota: { cpu: 1.5, gpus: 0, pods: 9, spec: { hard: { 'count/secrets': '5' } } } });
  expect(hardOf(app)).toEqual({
    'requests.cpu': '1.5',
    'requests.nvidia.com/gpu': '0',
    pods: '9',
    'count/secrets': '5',
  });
  expect(rulesBrokenBy(app)).toEqual(['resource-quota-exceeded']);
});

test('cannot be derived for a group without a maximum', () => {
  const app = new App();
  new WorkerGroup(rayCluster(app, { resourceQuota: true }), 'cpu', { replicas: { max: 2 ** 31 - 1 } });
  expect(refusal(() => checkApp(app)).message).toMatch(/`resourceQuota` cannot be derived: `cpu` .* has no maximum/);
});
