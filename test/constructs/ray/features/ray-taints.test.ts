import { App } from 'cdk8s';
import { GpuWorkerGroup, type RayClusterChartProps, WorkerGroup } from '../../../../src';
import { rayCluster, refusal, rulesBrokenBy, specOf } from '../../../support/constructs';

function tainted(props: Partial<RayClusterChartProps> = {}) {
  const app = new App();
  const cluster = rayCluster(app, props);
  new WorkerGroup(cluster, 'cpu');
  new GpuWorkerGroup(cluster, 'l4', { rayTaints: { gpu: 'l4' } });
  new GpuWorkerGroup(cluster, 'a100', { gpus: 8, rayTaints: { gpu: 'a100', spot: 'true' } });
  return { app, cluster };
}

function selectorsOn(group: any) {
  const variable = group.template.spec.containers[0].env?.find(({ name }: any) => name === 'RAYFIT_LABEL_SELECTORS');
  return variable && JSON.parse(variable.value);
}

test('taints become labels, and every pod gets the selector of each set of tolerations', () => {
  const { cluster } = tainted({
    rayTolerations: { anyGpu: [{ key: 'gpu' }] },
    demands: { actors: [{ name: 'encoder', gpus: 1, tolerations: [{ key: 'gpu', values: ['l4'] }] }] },
  });
  const { headGroupSpec, workerGroupSpecs } = specOf(cluster);
  expect(workerGroupSpecs[2].labels).toEqual({ 'taint.rayfit/gpu': 'a100', 'taint.rayfit/spot': 'true' });
  for (const group of [headGroupSpec, ...workerGroupSpecs]) {
    expect(selectorsOn(group)).toEqual({
      default: { 'taint.rayfit/gpu': '!in(a100,l4)', 'taint.rayfit/spot': '!true' },
      anyGpu: { 'taint.rayfit/spot': '!true' },
      encoder: { 'taint.rayfit/gpu': '!a100', 'taint.rayfit/spot': '!true' },
    });
  }
});

test('a cluster with no taints gets no variable', () => {
  expect(selectorsOn(specOf(rayCluster()).headGroupSpec)).toBeUndefined();
});

test('a demand cannot use a group whose taint it does not tolerate', () => {
  const { app } = tainted({ demands: { tasks: [{ name: 'train', gpus: 8, tolerations: [{ key: 'gpu' }] }] } });
  expect(rulesBrokenBy(app)).toEqual(['unschedulable-demand']);
});

test.each([
  ['did you mean `spot`?', () => tainted({ rayTolerations: { cheap: [{ key: 'sopt' }] } }).app.synthYaml()],
  ['a second selector the name `default`', () => tainted({ rayTolerations: { default: [] } })],
  ['must not be empty', () => new WorkerGroup(rayCluster(), 'a', { rayTaints: { gpu: '' } })],
  ['2.49', () => tainted({ rayVersion: '2.48.0' }).app.synthYaml()],
])('%s', (phrase, make) => {
  expect(refusal(make).message).toContain(phrase);
});
