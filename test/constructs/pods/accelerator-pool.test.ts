import { App } from 'cdk8s';
import { checkApp, configureApp, GpuWorkerGroup, LabeledQueue, MlflowServer, NodePool } from '../../../src';
import { platform, rayCluster, refusal, specOf } from '../../support/constructs';

function withT4s() {
  const base = platform();
  const allocatable = { cpu: 15, memory: '58Gi', gpus: 1 };
  const t4 = (name: string) =>
    new NodePool(base.chart, name, { labels: { pool: name }, allocatable, accelerator: 'T4' });
  return { ...base, t4, first: t4('t4') };
}

const selectorOf = (group: GpuWorkerGroup) => specOf(group).workerGroupSpecs[0].template.spec.nodeSelector;

test("a group's accelerator picks the one pool that has it", () => {
  const { app, cpu } = withT4s();
  const group = new GpuWorkerGroup(rayCluster(app, { head: { pool: cpu } }), 'gpu', { accelerator: 'A100' });
  expect(selectorOf(group)).toEqual({ pool: 'a100' });
  expect(checkApp(app)).toMatchObject({ diagnostics: [], workloads: [{ verdict: 'fits' }] });
});

test("under a queue it picks among the queue's pools", () => {
  const { app, chart, cpu, t4 } = withT4s();
  const queue = new LabeledQueue(chart, 'queue', { pools: [cpu, t4('more')] });
  const group = new GpuWorkerGroup(rayCluster(app, { queue }), 'gpu', { accelerator: 'T4' });
  expect(selectorOf(group)).toEqual({ pool: 'more' });
});

test.each([
  ['H100', 'no pool has'],
  ['T4', 'the pools `t4` and `more` have'],
])('a group of %s that could land on another accelerator is refused', (accelerator, holders) => {
  const { app, t4 } = withT4s();
  t4('more');
  new GpuWorkerGroup(rayCluster(app), 'gpu', { accelerator });
  expect(refusal(() => checkApp(app)).message).toContain(`is \`${accelerator}\`, which ${holders}`);
});

test('so is one whose pool comes too late to be picked', () => {
  const { app, chart } = platform();
  new GpuWorkerGroup(rayCluster(app), 'gpu', { accelerator: 'T4' });
  new NodePool(chart, 't4', { provider: 'gke', machine: { cpu: 8, memory: '32Gi', gpus: 1 }, accelerator: 'T4' });
  expect(() => checkApp(app)).toThrow('only a pool that is made later has');
});

test('a group that selects its own nodes, or whose nodes are not all known, is left alone', () => {
  const own = new GpuWorkerGroup(rayCluster(platform().app), 'gpu', { accelerator: 'A100', nodeSelector: { a: 'b' } });
  expect(selectorOf(own)).toEqual({ a: 'b' });
  const { app } = platform();
  configureApp(app, { partialInventory: true });
  for (const each of [app, new App()]) {
    expect(selectorOf(new GpuWorkerGroup(rayCluster(each), 'gpu', { accelerator: 'L4' }))).toBeUndefined();
  }
});

test("in a pod that is not Ray's, an accelerator that picks no pool would do nothing", () => {
  expect(() => new MlflowServer(platform().chart, 'mlflow', { gpus: 1, accelerator: 'L4' })).toThrow('no pool has');
});
