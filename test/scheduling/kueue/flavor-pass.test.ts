import { placeholder } from '../../../src/scheduling/model/unresolved';
import { kueueObject, node, queue } from '../../../src/scheduling/rules/examples';
import {
  flavor,
  queuedCluster,
  QUOTA,
  resourceGroup,
  standardQueue,
} from '../../../src/scheduling/rules/kueue/examples';
import { errorRules, findingsOf } from '../../support/findings';
import { admit, assignmentsOf, cpuQueue, flavorsOf, GPU, workers } from './support';

const affinity = (...terms: object[]) => ({
  affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms: terms } } },
});
const term = (key: string, operator: string, ...values: string[]) => ({
  matchExpressions: [{ key, operator, values }],
});

describe('labels', () => {
  test.each([
    ['no selector', {}, 'a'],
    ['a selector', { nodeSelector: { pool: 'b' } }, 'b'],
    ['a key that no flavor has', { nodeSelector: { zone: 'x', constructor: 'y' } }, 'a'],
    ['NotIn', affinity(term('pool', 'NotIn', 'a')), 'b'],
    ['either of two terms', affinity(term('pool', 'In', 'c'), term('pool', 'In', 'b')), 'b'],
    ['a term that is left empty', affinity(term('pool', 'In', 'b'), term('zone', 'In', 'x')), 'a'],
  ])('%s', (_, pod, expected) => {
    expect(flavorsOf([...cpuQueue({ a: 8, b: 8 }), queuedCluster({ workers: { pod } })])).toBe(
      `head:a workers:${expected}`,
    );
  });

  test('a flavor without the key matches, whatever the others have', () => {
    const flavors = [flavor('a', { nodeLabels: { pool: 'a' } }), flavor('any')];
    const cluster = queuedCluster({ workers: { pod: { nodeSelector: { pool: 'z' } } } });
    expect(flavorsOf([...flavors, ...queue({ a: QUOTA, any: QUOTA }), cluster])).toBe('head:a workers:any');
  });

  describe('a comparison with no number', () => {
    const malformed = term('pool', 'Gt', 'big');
    const objects = (pod: Record<string, unknown>, spec = {}) => [
      flavor('a', { nodeLabels: { pool: 'a' }, ...spec }),
      flavor('any'),
      ...queue({ a: QUOTA, any: QUOTA }),
      queuedCluster({ workers: { pod } }),
    ];

    test('stops the search at the first flavor that has its key', () => {
      expect(findingsOf('unmatched-flavor', objects(affinity(malformed)))).toMatchObject([
        { severity: 'error', message: expect.stringContaining('compares `pool` with `big`') },
      ]);
    });

    test.each([
      ['another term matches', objects(affinity(malformed, term('pool', 'Exists'))), 'a'],
      ['the selector misses', objects({ ...affinity(malformed), nodeSelector: { pool: 'z' } }), 'any'],
      [
        'a taint comes first',
        objects(affinity(malformed), { nodeTaints: [{ key: 'x', effect: 'NoSchedule' }] }),
        'any',
      ],
    ])('goes unnoticed where %s', (_, all, expected) => {
      expect(assignmentsOf(all)[1]!.flavors).toEqual([expected]);
    });
  });

  test('an unresolved selector decides nothing', () => {
    const cluster = queuedCluster({ workers: { pod: { nodeSelector: { pool: placeholder(1) } } } });
    expect(admit([...cpuQueue({ a: 8 }), cluster]).status).toBe('unknown');
  });
});

describe('taints', () => {
  const tainted = (effect: string, tolerations?: object[]) =>
    standardQueue({}, { nodeTaints: [{ key: 'spot', effect }], tolerations });

  test("a flavor's own tolerations count, and reach the pods", () => {
    const tolerations = [{ key: 'spot', operator: 'Exists' }];
    expect(assignmentsOf([...tainted('NoExecute', tolerations), queuedCluster()])[0]!.tolerations).toMatchObject(
      tolerations,
    );
  });

  test.each([
    ['NoSchedule', 'never'],
    ['NoExecute', 'never'],
    ['PreferNoSchedule', 'admitted'],
  ])('%s: %s', (effect, status) => {
    expect(admit([...tainted(effect), queuedCluster()]).status).toBe(status);
  });
});

describe('quota', () => {
  test('a pod set moves on when earlier ones have taken the room', () => {
    expect(flavorsOf([...cpuQueue({ a: 4, b: 4 }), queuedCluster({ workers: workers(4) })])).toBe('head:a workers:b');
  });

  test('a pod set is never split over flavors', () => {
    expect(admit([...cpuQueue({ a: 4, b: 4 }), queuedCluster({ workers: workers(5) })]).status).toBe('never');
  });

  test('each resource group chooses for itself, and the labels are merged', () => {
    const resourceGroups = [resourceGroup('standard', QUOTA), resourceGroup('gpu', { [GPU]: 4 })];
    const setUp = [
      flavor('gpu', { nodeLabels: { model: 'a100' } }),
      ...standardQueue({ resourceGroups }, { nodeLabels: { arch: 'x86' } }),
    ];
    const [head, gpu] = assignmentsOf([...setUp, queuedCluster({ workers: { limits: { [GPU]: 2 } } })]);
    expect(head!.flavors).toEqual(['standard']);
    expect(gpu).toMatchObject({ flavors: ['standard', 'gpu'], nodeSelector: { arch: 'x86', model: 'a100' } });
    expect(gpu!.ceiling).toEqual({
      pods: 2,
      cause: 'the `nvidia.com/gpu` quota of ClusterQueue `main` in flavor `gpu`',
    });
  });

  test('a group with no replicas takes the first flavor that it may, whatever the quota', () => {
    const [, empty] = assignmentsOf([...cpuQueue({ a: 1, b: 8 }), queuedCluster({ workers: workers(0) })]);
    expect(empty).toMatchObject({ flavors: ['a'], count: 0, ceiling: { pods: 0 } });
  });

  test('`pods` is charged where it is covered', () => {
    const objects = (replicas: number) => [
      flavor('a'),
      ...queue({ a: { ...QUOTA, pods: 3 } }),
      queuedCluster({ workers: workers(replicas) }),
    ];
    expect([2, 3].map((replicas) => admit(objects(replicas)).status)).toEqual(['admitted', 'never']);
  });

  test('the largest count costs nothing', () => {
    const cluster = queuedCluster({ workers: workers(2147483647) });
    expect(findingsOf('insufficient-quota', [...cpuQueue({ a: 1000 }), cluster])[0]!.help).toContain(
      '`replicas` to 999',
    );
  });
});

describe('retries', () => {
  test('the head moves on to leave room for the workers', () => {
    expect(flavorsOf([...cpuQueue({ large: 8, small: 1 }), queuedCluster({ workers: workers(8) })])).toBe(
      'head:small workers:large',
    );
  });

  test('they miss an assignment that needs one set to move and another to stay', () => {
    // Only head:a first:b second:a fits, but the first two sets always move together.
    const groups = [workers(2, { group: { groupName: 'first' } }), workers(3, { group: { groupName: 'second' } })];
    const objects = (b: number) => [...cpuQueue({ a: 4, b }), queuedCluster({ workers: groups })];
    expect(admit(objects(2)).status).toBe('never');
    expect(flavorsOf(objects(3))).toBe('head:a first:a second:b');
  });
});

describe('topology', () => {
  const required = { 'kueue.x-k8s.io/podset-required-topology': 'rack' };
  const racked = (name: string) => flavor(name, { nodeLabels: { pool: name }, topologyName: 'racks' });
  const topology = kueueObject('Topology', 'racks', { levels: [{ nodeLabel: 'rack' }] });
  const host = (pool: string, cpu: string) => node(pool, { labels: { pool, rack: 'r1' }, allocatable: { cpu } });
  const setUp = [topology, racked('a'), racked('b')];

  test('a refusal is retried at the next flavor', () => {
    const cluster = queuedCluster({ workers: workers(4, { metadata: { annotations: required } }) });
    const [, placed] = assignmentsOf([
      ...setUp,
      host('a', '2'),
      host('b', '8'),
      ...queue({ a: QUOTA, b: QUOTA }),
      cluster,
    ]);
    expect(placed).toMatchObject({ flavors: ['b'], domains: [{ values: ['r1'], count: 4 }] });
  });

  test('pod sets with one group name are summed and share a flavor', () => {
    const metadata = { annotations: { ...required, 'kueue.x-k8s.io/podset-group-name': 'all' } };
    const cluster = queuedCluster({ head: { metadata }, workers: workers(2, { metadata }) });
    expect(flavorsOf([...setUp, ...queue({ a: { ...QUOTA, cpu: 2 }, b: QUOTA }), cluster])).toBe('head:b workers:b');
  });

  test('two flavors with a topology cannot serve one pod set', () => {
    const resourceGroups = [resourceGroup('a', QUOTA), resourceGroup('b', { [GPU]: 4 })];
    const cluster = queuedCluster({ workers: { limits: { [GPU]: 1 } } });
    expect(errorRules([...setUp, ...standardQueue({ resourceGroups }), cluster])).toEqual(['unavailable-topology']);
  });

  test('a flavor for `pods` alone needs no topology', () => {
    const resourceGroups = [resourceGroup('a', QUOTA), resourceGroup('standard', { pods: 9 })];
    const cluster = queuedCluster({ head: { metadata: { annotations: required } }, workers: [] });
    expect(flavorsOf([...setUp, ...standardQueue({ resourceGroups }), cluster])).toBe('head:a+standard');
  });
});

test('a group with no pods yet cannot grow into a resource that is not covered', () => {
  const cluster = queuedCluster({ workers: workers(0, { limits: { [GPU]: 1 } }) });
  expect(assignmentsOf([...standardQueue(), cluster])[1]!.ceiling).toEqual({
    pods: 0,
    cause: expect.stringContaining(GPU),
  });
});
