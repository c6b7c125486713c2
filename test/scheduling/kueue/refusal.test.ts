import { type GroupParts, queue, QUEUED, rayJob } from '../../../src/scheduling/rules/examples';
import { flavor, queuedCluster } from '../../../src/scheduling/rules/kueue/examples';
import { errorsOf } from '../../support/findings';
import { cpuQueue, GPU, workers } from './support';

const WORKERS = 'spec.workerGroupSpecs[0]';
const pools = [
  flavor('cpu', { nodeLabels: { pool: 'cpu' } }),
  flavor('a100', { nodeLabels: { pool: 'a100' }, nodeTaints: [{ key: GPU, effect: 'NoSchedule' }] }),
  ...queue({ cpu: { cpu: 60, memory: '232Gi', [GPU]: 0 }, a100: { cpu: 376, memory: '2560Gi', [GPU]: 32 } }),
];

function onlyError(objects: readonly object[]) {
  const errors = errorsOf(objects);
  expect(errors).toHaveLength(1);
  return errors[0]!;
}

function gpuError(replicas: number, { pod, limits, group }: GroupParts = {}) {
  const placed = { nodeSelector: { pool: 'a100' }, tolerations: [{ key: GPU, operator: 'Exists' }], ...pod };
  return onlyError([
    ...pools,
    queuedCluster({ workers: workers(replicas, { pod: placed, limits: { [GPU]: 4, ...limits }, group }) }),
  ]);
}

test('too many replicas: the count, and the most that fit', () => {
  expect(gpuError(9)).toMatchObject({
    rule: 'insufficient-quota',
    path: `${WORKERS}.replicas`,
    message: '`workers` needs 36 of `nvidia.com/gpu`, and ClusterQueue `main` allows it 32',
    help: 'lower `replicas` to 8, or raise the `nvidia.com/gpu` quota of flavor `a100` to 36',
  });
});

test('the count is given in replicas of several hosts', () => {
  expect(gpuError(3, { group: { numOfHosts: 3 } }).help).toContain('lower `replicas` to 2,');
});

test('one pod is too much: the resource', () => {
  expect(gpuError(2, { limits: { [GPU]: 40 } })).toMatchObject({
    path: `${WORKERS}.template.spec.containers[0].resources.limits["nvidia.com/gpu"]`,
    message: 'one pod of `workers` needs 40 of `nvidia.com/gpu`, and ClusterQueue `main` allows it 32',
  });
});

test.each(['h100', 'cpu'])('the selector `pool=%s` shuts out the flavor with GPUs', (pool) => {
  expect(gpuError(2, { pod: { nodeSelector: { pool } } })).toMatchObject({
    rule: 'unmatched-flavor',
    path: `${WORKERS}.template.spec.nodeSelector.pool`,
    help: expect.stringContaining('`a100` has pool=a100'),
  });
});

test.each([undefined, { pool: 'a100' }])('a taint shuts it out, with the selector %j', (nodeSelector) => {
  expect(gpuError(2, { pod: { nodeSelector, tolerations: undefined } })).toMatchObject({
    rule: 'untolerated-flavor-taint',
    path: `${WORKERS}.template.spec.tolerations`,
    help: expect.stringContaining('{ key: nvidia.com/gpu, operator: Exists, effect: NoSchedule }'),
  });
});

test('a group with no replicas says why it matters', () => {
  expect(gpuError(0, { pod: { tolerations: undefined } }).notes.join()).toContain('it has no pods now');
});

test('when the submitter is the last straw, the workers are what can shrink', () => {
  expect(onlyError([...cpuQueue({ a: 5 }), rayJob({ metadata: QUEUED, workers: workers(4) })])).toMatchObject({
    path: 'spec.rayClusterSpec.workerGroupSpecs[0].replicas',
    help: 'lower `replicas` to 3, or raise the `cpu` quota of flavor `a` to 5500m',
  });
});

test('a suspended group is charged, and StrictFIFO makes it worse', () => {
  const cluster = queuedCluster({ workers: workers(9, { group: { suspend: true } }) });
  const { notes } = onlyError([...cpuQueue({ a: 5 }, { queueingStrategy: 'StrictFIFO' }), cluster]);
  expect(notes).toContain('Kueue counts 9 pods for `workers`, although the operator would create 0');
  expect(notes.at(-1)).toContain('StrictFIFO');
});

test('a queue too small for any pod gives one error', () => {
  expect(onlyError([...cpuQueue({ a: 0 }), queuedCluster()]).rule).toBe('insufficient-quota');
});
