import { App, Chart } from 'cdk8s';
import { JobSet, LabeledQueue, MlflowServer, NodePool, RayClusterChart } from '../../../src';
import { platform, refusal } from '../../support/constructs';

const allocatable = { cpu: 4, memory: '16Gi' };
const makers: [string, (scope: any, id: string) => unknown][] = [
  ['a queue', (scope, id) => new LabeledQueue(scope, id, { pools: [platform(scope.node.root).cpu] })],
  ['a JobSet', (scope, id) => new JobSet(scope, id, { image: 'a', jobs: { a: {} } })],
  ['a server', (scope, id) => new MlflowServer(scope, id)],
];

test.each<(typeof makers)[number]>([
  ...makers,
  ['a cluster', (scope, id) => new RayClusterChart(scope, id, { rayVersion: '2.56.0', networkPolicy: true })],
])('%s whose id cannot be a name is one fault, with a name to use', (_, make) => {
  expect(refusal(() => make(new Chart(new App(), 'chart'), 'MyTeam')).issues).toMatchObject([
    { path: ['name'], message: expect.stringContaining('defaults to `MyTeam`'), help: "give `name: 'my-team'`" },
  ]);
});

test("a pool's name need be that of an object only once it has a flavor", () => {
  const chart = new Chart(new App(), 'chart');
  const pool = new NodePool(chart, 'GPU_a', { provider: 'eks', allocatable });
  expect(() => new LabeledQueue(chart, 'queue', { pools: [pool] })).toThrow("give `flavorName: 'gpu-a'`");
});

test.each(makers)('%s outside any chart is refused', (_, make) => {
  expect(refusal(() => make(new App(), 'lost')).issues).toMatchObject([{ construct: 'lost', path: ['scope'] }]);
});
