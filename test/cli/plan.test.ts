import type { Plan } from '../../src/scheduling';
import { pool, rayCluster } from '../../src/scheduling/rules/examples';
import { rayfit, yaml } from '../support/cli';

const files = {
  'pools.yaml': yaml(pool('cpu')),
  'good.yaml': yaml(rayCluster()),
  'large.yaml': yaml(rayCluster({ workers: { limits: { cpu: 64 } } })),
  'warned.yaml': yaml(rayCluster({ metadata: { annotations: { 'suppress.rayfit/none-such': 'r' } } })),
  'broken.yaml': 'kind: [',
  'rayfit.yaml': yaml({
    name: 'demo',
    pools: [{ name: 'cpu', labels: { pool: 'cpu' }, allocatable: { cpu: 8, memory: '32Gi' }, maxNodes: 3 }],
    workerGroups: [{ name: 'big', pool: 'cpu', cpu: 8, memory: '16Gi', replicas: 1 }],
  }),
};

async function planOf(paths: string): Promise<Plan> {
  return JSON.parse((await rayfit(`plan --format json ${paths}`, { files })).stdout);
}

test.each([
  ['pools.yaml good.yaml', 0],
  ['pools.yaml large.yaml', 1],
  ['pools.yaml large.yaml --format html', 1],
  ['warned.yaml', 0],
  ['warned.yaml --strict', 1],
  ['good.yaml broken.yaml', 2],
  ['missing.yaml --format html', 2],
  ['good.yaml --format sarif', 2],
  ['good.yaml --context prod', 2],
])('`plan %s` exits %d', async (args, code) => {
  const result = await rayfit(`plan ${args}`, { files });
  expect(result.code).toBe(code);
  expect(result.stderr).not.toContain('defect');
});

test('a rayfit.yaml brings its pools', async () => {
  const { workloads, pools } = await planOf('rayfit.yaml');
  expect(workloads[0]!.podSets[1]).toMatchObject({ name: 'big', pools: ['cpu'], replicas: { mostThatFit: 2 } });
  expect(pools.map(({ maxNodes }) => maxNodes)).toEqual([3]);
});

test('beside a file that cannot be read, use is a lower bound and nothing is proven', async () => {
  const { workloads, pools } = await planOf('pools.yaml large.yaml broken.yaml');
  expect(workloads).toMatchObject([{ verdict: 'unknown', sharing: 'unknown' }]);
  expect(pools[0]!.minimum.lowerBound).toBe(true);
});

test('only text on a terminal has colour', async () => {
  const print = async (format: string) =>
    (await rayfit(`plan good.yaml --format ${format}`, { files, isTerminal: true })).stdout;
  expect(await print('text')).toContain('\u001B[');
  expect(await print('html')).toMatch(/^<!doctype html>[\n -\uFFFF]+$/);
});
