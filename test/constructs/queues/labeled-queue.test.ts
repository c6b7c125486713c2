import { ApiObject, Chart, Testing } from 'cdk8s';
import { checkApp, GpuWorkerGroup, LabeledQueue, NodePool, RayClusterChart, WorkerGroup } from '../../../src';
import { platform, rayCluster, rulesBrokenBy, specOf } from '../../support/constructs';

const allocatable = { cpu: 8, memory: '32Gi' };
const topology = [
  { label: 'rack', size: 2 },
  { label: 'kubernetes.io/hostname', size: 2 },
];

function quotasOf(queue: LabeledQueue, field = 'nominalQuota') {
  const byName = (items: any[], value: (item: any) => unknown) =>
    Object.fromEntries(items.map((item) => [item.name, value(item)]));
  return byName(specOf(queue).resourceGroups[0].flavors, ({ resources }) => byName(resources, (each) => each[field]));
}

test('quota is what the pools hold, with CPU flavors first', () => {
  const { chart, cpu, a100 } = platform();
  const quotas = quotasOf(new LabeledQueue(chart, 'q', { pools: [a100, cpu] }));
  expect(Object.entries(quotas)).toEqual([
    ['cpu', { cpu: '60', memory: '232Gi', 'nvidia.com/gpu': '0' }],
    ['a100', { cpu: '376', memory: '2560Gi', 'nvidia.com/gpu': '32' }],
  ]);
});

test('a share states quota and limits by nodes or by resource', () => {
  const { chart, a100 } = platform();
  const pools = [{ pool: a100, quota: { nodes: 2, gpus: 6 }, borrowingLimit: { gpus: 4 } }];
  const queue = new LabeledQueue(chart, 'q', { cohort: 'all', pools });
  expect(quotasOf(queue).a100).toEqual({ cpu: '94', memory: '640Gi', 'nvidia.com/gpu': '6' });
  expect(quotasOf(queue, 'borrowingLimit').a100).toEqual({ 'nvidia.com/gpu': '4' });
});

test('quota covers what later workloads request, raw ones too, and not what others do', () => {
  const { app, chart, cpu } = platform();
  const queue = new LabeledQueue(chart, 'q', { namespace: 'ml', pools: [cpu] });
  Testing.synth(chart);
  rayCluster(app, { queue, head: { ephemeralStorage: '10Gi' } });
  expect(rulesBrokenBy(app)).toEqual([]);
  for (const [namespace, resource] of [
    ['ml', 'a.io/ours'],
    ['other', 'a.io/theirs'],
  ] as const) {
    new ApiObject(chart, namespace, {
      ...{ apiVersion: 'v1', kind: 'Pod', metadata: { namespace, labels: { 'kueue.x-k8s.io/queue-name': 'q' } } },
      spec: { containers: [{ name: 'c', resources: { limits: { [resource]: 1 } } }] },
    });
  }
  expect(quotasOf(queue).cpu).toEqual({ cpu: '60', memory: '232Gi', 'a.io/ours': '0', 'ephemeral-storage': '100Pi' });
});

test('a pool with no limit admits a very large cluster', () => {
  const { app, chart } = platform();
  const pool = new NodePool(chart, 'any', { labels: { pool: 'any' }, allocatable });
  new WorkerGroup(rayCluster(app, { queue: new LabeledQueue(chart, 'q', { pools: [pool] }) }), 'w', {
    pool,
    cpu: 8,
    replicas: 20_000,
  });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('queues share flavors, topologies and priority classes', () => {
  const { app, chart } = platform();
  const pools = [new NodePool(app, 'racked', { labels: { pool: 'racked' }, allocatable, topology })];
  new LabeledQueue(chart, 'a', { pools, namespaces: ['x', 'y'], priorityClasses: { high: 9 } });
  new LabeledQueue(chart, 'b', { pools, priorityClasses: { high: 9 } });
  expect(Testing.synth(chart).map(({ kind, metadata }) => [kind, metadata.namespace, metadata.name].join(' '))).toEqual(
    [
      ...['Topology  racked', 'ResourceFlavor  racked', 'ClusterQueue  a', 'LocalQueue x a', 'LocalQueue y a'],
      ...['WorkloadPriorityClass  high', 'ClusterQueue  b', 'LocalQueue  b'],
    ],
  );
  expect(() => new LabeledQueue(chart, 'c', { pools, priorityClasses: { high: 1 } })).toThrow('makes it 9');
});

test('each pod gets the flavor of its pool, whatever the label keys and topologies', () => {
  const { app, chart, cpu } = platform();
  const racked = new NodePool(chart, 'racked', { labels: { tier: 'fast' }, allocatable, topology });
  const other = new NodePool(chart, 'other', { provider: 'gke', allocatable });
  const t4 = new NodePool(chart, 't4', { labels: { gpu: 't4' }, allocatable: { ...allocatable, gpus: 1 } });
  const queue = new LabeledQueue(chart, 'q', { pools: [t4, cpu, racked, other] });
  const cluster = rayCluster(app, { queue });
  new WorkerGroup(cluster, 'a', { pool: racked });
  new WorkerGroup(cluster, 'b', { pool: other });
  new GpuWorkerGroup(cluster, 'c', { pool: t4, replicas: { max: 2 } });
  const { diagnostics, workloads } = checkApp(app);
  expect(diagnostics).toEqual([]);
  expect(workloads[0]!.podSets.map(({ flavors }) => flavors)).toEqual([['cpu'], ['racked'], ['other'], ['t4']]);
});

test('CPU pods do not spill onto a GPU pool that has no taint', () => {
  const { app, chart, cpu } = platform();
  const t4 = new NodePool(chart, 't4', { labels: { pool: 't4' }, allocatable: { ...allocatable, gpus: 1 } });
  new WorkerGroup(rayCluster(app, { queue: new LabeledQueue(chart, 'q', { pools: [cpu, t4] }) }), 'w', {
    replicas: 100,
  });
  expect(rulesBrokenBy(app)).toEqual(['insufficient-quota']);
});

test.each([false, true])('admission to a queue managed elsewhere is unknown (own queue: %s)', (hasOwn) => {
  const { app, chart, cpu } = platform();
  if (hasOwn) new LabeledQueue(chart, 'own', { namespace: 'ml', pools: [cpu] });
  for (const id of ['a', 'b']) {
    new RayClusterChart(app, id, {
      rayVersion: '2.56.0',
      namespace: 'ml',
      queue: LabeledQueue.fromName(chart, id, 'shared'),
    });
  }
  expect(checkApp(app)).toMatchObject({ diagnostics: [], workloads: [{ verdict: 'unknown' }, { verdict: 'unknown' }] });
  const why = hasOwn ? 'its ClusterQueue is managed elsewhere' : 'the queue `shared` is not in view';
  expect(checkApp(app).workloads[0]?.unchecked).toEqual([why]);
  expect(app.synthYaml()).toContain('kueue.x-k8s.io/queue-name: shared');
});

test('conflicts are errors', () => {
  const { app, chart, cpu } = platform();
  expect(() => new LabeledQueue(chart, 'q', { pools: [cpu, cpu] })).toThrow('repeats the pool');
  expect(() => new LabeledQueue(chart, 'q', { pools: [cpu], namespace: 'a', namespaces: ['b'] })).toThrow(
    'conflicts with',
  );
  expect(() => new LabeledQueue(chart, 'q', { pools: [{ pool: cpu, lendingLimit: {} }] })).toThrow('without a cohort');
  new LabeledQueue(chart, 'q', { pools: [cpu] });
  expect(() => new LabeledQueue(new Chart(app, 'more'), 'q', { pools: [cpu] })).toThrow('a second ClusterQueue');
});

test('borrowing needs a cohort, which a patch may give, and a queue lends only what it has', () => {
  const { chart, cpu } = platform();
  const props = { pools: [cpu], preemption: { reclaimWithinCohort: 'Any' } } as const;
  expect(() => new LabeledQueue(chart, 'a', props)).toThrow('has no effect without a cohort');
  expect(specOf(new LabeledQueue(chart, 'b', { ...props, spec: { cohortName: 'ml' } })).cohortName).toBe('ml');
  const pools = [{ pool: cpu, quota: { nodes: 1 }, lendingLimit: { nodes: 3 } }];
  expect(() => new LabeledQueue(chart, 'c', { pools, cohort: 'ml' })).toThrow('is 3, but the quota is 1');
});
