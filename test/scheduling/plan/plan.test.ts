import fc from 'fast-check';
import { check, plan, type PoolUse } from '../../../src/scheduling';
import {
  avoiding,
  type GroupParts,
  kueueObject,
  node,
  object,
  pool,
  queue,
  QUEUED,
  rayCluster,
  type RayParts,
} from '../../../src/scheduling/rules/examples';
import { leaderWorkerSet } from '../../../src/scheduling/rules/workloads/examples';
import { daemonSet, GPU, gpus, HOST, karpenterPool, quota, replicas } from '../../support/placement';

const named = (name: string, workers: GroupParts, parts: RayParts = {}) =>
  rayCluster({ ...parts, metadata: { name, ...parts.metadata }, workers });
const onGpus = (count: number, each: number, cpu = 1) => replicas(count, { limits: { [GPU]: each, cpu } });
const AUTOSCALED = { cluster: { enableInTreeAutoscaling: true } };
const scaling = (name: string, min: number, max: number | undefined, parts: GroupParts = {}) =>
  named(name, replicas(min, { ...parts, group: { minReplicas: min, maxReplicas: max, ...parts.group } }), AUTOSCALED);
const nodesOf = ({ nodes }: PoolUse) => nodes?.reduce((sum, { count }) => sum + count, 0);
const sharingOf = (objects: object[]) => plan(objects).workloads.map(({ sharing }) => sharing);
const QUEUE = [kueueObject('ResourceFlavor', 'any', {}), ...queue({ any: { cpu: 5, memory: '1Ti' } })];

test('a plan holds the report, and survives JSON', () => {
  const objects = [gpus(), named('ok', onGpus(1, 4)), named('big', onGpus(1, 8)), rayCluster({ spec: { typo: 1 } }), 7];
  const result = plan(objects);
  expect(result).toMatchObject(check(objects));
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(result.workloads.map(({ sharing }) => sharing)).toEqual(['placed', 'never', 'never']);
});

describe('replicas', () => {
  test('of several hosts are counted whole', () => {
    const workers = replicas(1, { limits: { [GPU]: 4 }, group: { numOfHosts: 4 } });
    expect(plan([gpus({ maxNodes: 11 }), named('a', workers)]).workloads[0]!.podSets[1]).toMatchObject({
      count: 4,
      podsPerReplica: 4,
      replicas: { minimum: 1, maximum: 1, mostThatFit: 2 },
      limitedBy: 'the `nvidia.com/gpu` of pool `a100`',
    });
  });

  test('of a LeaderWorkerSet grow leader and workers together', () => {
    const slots = pool('cpu', { allocatable: { cpu: 1 }, maxNodes: 16 });
    const { podSets } = plan([slots, leaderWorkerSet({ spec: { replicas: 1 }, group: { size: 4 } })]).workloads[0]!;
    expect(podSets.length).toBeGreaterThan(0);
    for (const podSet of podSets) expect(podSet.replicas).toEqual({ minimum: 1, maximum: 1, mostThatFit: 4 });
  });
});

describe('the use of a pool', () => {
  test('is given at both sizes, after its DaemonSets', () => {
    const objects = [pool('cpu', { maxNodes: 3 }), daemonSet(), scaling('a', 1, 100, { limits: { cpu: 5 } })];
    expect(plan(objects).pools).toMatchObject([
      {
        maxNodes: 3,
        perNode: { cpu: '7' },
        capacity: { cpu: '21' },
        minimum: { requests: { cpu: '6500m' }, nodes: [{ count: 1 }] },
        maximum: { requests: { cpu: '16500m' } },
      },
    ]);
  });

  test.each([
    ['CPUs run out first', [named('a', onGpus(2, 1, 7))], 6],
    ['too few GPUs are left for a pod', [named('a', onGpus(2, 3))], 2],
    ['the group could use them', [named('a', onGpus(1, 1))], 0],
    ['another workload could use them', [named('a', onGpus(2, 3)), scaling('b', 0, 0, { limits: { [GPU]: 1 } })], 0],
    ['only CPU pods are there', [named('a', replicas(1))], 4],
  ])('counts stranded GPUs when %s', (_, workloads, strandedGpus) => {
    expect(plan([gpus(), ...workloads]).pools[0]!.minimum.strandedGpus).toBe(strandedGpus);
  });

  test('keeps CPU pods off GPU nodes while it can', () => {
    const { pools } = plan([gpus(), pool('cpu'), named('a', replicas(3))]);
    expect(pools.map(({ minimum }) => nodesOf(minimum))).toEqual([0, 1]);
  });

  test('grows by whole replicas, and keeps anti-affinity', () => {
    const workers = { pod: avoiding(HOST), group: { numOfHosts: 2 } };
    const { maximum } = plan([pool('cpu', { maxNodes: 5 }), scaling('a', 1, 9, workers)]).pools[0]!;
    const counts = maximum.nodes!.flatMap(({ count, pods }) =>
      pods.filter(({ podSet }) => podSet === 'workers').flatMap((each) => Array(count).fill(each.count)),
    );
    expect(counts).toEqual([1, 1, 1, 1]);
  });

  test('costs nothing for huge counts', () => {
    const huge = pool('cpu', { maxNodes: 1_000_000 });
    const { maximum } = plan([huge, scaling('a', 1_000_000, 2147483646)]).pools[0]!;
    expect(nodesOf(maximum)).toBe(1_000_000);
    expect(maximum.nodes!.length).toBeLessThan(6);
  });

  test('holds equal Nodes once', () => {
    const { pools } = plan([node('n1'), node('n2'), named('a', replicas(9))]);
    expect(pools).toMatchObject([
      { object: { kind: 'Node', name: 'n1' }, maxNodes: 2, minimum: { requests: { cpu: '10' } } },
    ]);
  });
});

describe('workloads together', () => {
  test('one that finds no room waits whole, and later ones go on', () => {
    const { workloads, pools } = plan([
      gpus(),
      named('a', onGpus(1, 4)),
      named('b', onGpus(2, 4)),
      named('c', onGpus(1, 4)),
    ]);
    expect(workloads.map(({ verdict, sharing }) => `${verdict} ${sharing}`)).toEqual([
      'fits placed',
      'fits waits',
      'fits placed',
    ]);
    expect(workloads[1]!.waitsFor).toBe('room on pool `a100`');
    expect(pools[0]!.minimum.requests).toMatchObject({ [GPU]: '8', cpu: '4' });
  });

  test("they share a queue's quota, with or without nodes", () => {
    const queued = ['a', 'b'].map((name) => named(name, replicas(2), { metadata: QUEUED }));
    for (const nodes of [[pool('cpu')], []]) {
      const { workloads, queues } = plan([...nodes, ...QUEUE, ...queued]);
      expect(workloads[1]!.waitsFor).toBe('the `cpu` quota of ClusterQueue `main` in flavor `any`');
      expect(queues[0]!.flavors).toMatchObject([{ capacity: { cpu: '5' }, minimum: { requests: { cpu: '3' } } }]);
    }
  });

  test("they share a namespace's quota, also as they grow", () => {
    const objects = [
      pool('cpu'),
      quota({ pods: 6 }),
      scaling('a', 1, 9),
      named('b', replicas(1)),
      named('c', replicas(2)),
    ];
    expect(sharingOf(objects)).toEqual(['placed', 'placed', 'waits']);
    expect(plan(objects).pools[0]!.maximum.requests.pods).toBe('6');
  });

  test('they share host ports', () => {
    const workers = replicas(2, { container: { ports: [{ containerPort: 80, hostPort: 80 }] } });
    expect(sharingOf([pool('cpu'), named('a', workers), named('b', workers)])).toEqual(['placed', 'waits']);
  });

  test('a suspended one takes nothing, unless Kueue will resume it', () => {
    const spec = { suspend: true };
    const objects = [pool('cpu'), ...QUEUE, named('a', {}, { spec }), named('b', {}, { spec, metadata: QUEUED })];
    expect(sharingOf(objects)).toEqual(['suspended', 'placed']);
  });

  test('no node is overfilled, no pod is lost, and the first that fits is placed', () => {
    const size = fc.record({ count: fc.nat(5), extra: fc.nat(9), cpu: fc.integer({ min: 1, max: 8 }), gpu: fc.nat(4) });
    fc.assert(
      fc.property(fc.array(size, { minLength: 1, maxLength: 5 }), (sizes) => {
        const clusters = sizes.map(({ count, extra, cpu, gpu }, index) =>
          scaling(`c${index}`, count, count + extra, { limits: { cpu, [GPU]: gpu } }),
        );
        const { workloads, pools } = plan([gpus({ maxNodes: 4 }), pool('cpu'), ...clusters]);
        expect(workloads.find(({ verdict }) => verdict === 'fits')?.sharing ?? 'placed').toBe('placed');
        for (const at of ['minimum', 'maximum'] as const) {
          const placed = sizes.map(() => 0);
          for (const { maxNodes, perNode, [at]: use } of pools) {
            expect(nodesOf(use)).toBeLessThanOrEqual(maxNodes!);
            for (const { count, pods } of use.nodes!) {
              let [cpu, gpu] = [0, 0];
              for (const each of pods) {
                const asks = each.podSet === 'head' ? { cpu: 1.5, gpu: 0 } : sizes[each.workload]!;
                [cpu, gpu] = [cpu + asks.cpu * each.count, gpu + asks.gpu * each.count];
                if (each.podSet !== 'head') placed[each.workload]! += count * each.count;
              }
              expect(cpu).toBeLessThanOrEqual(8);
              expect(gpu).toBeLessThanOrEqual(Number(perNode[GPU] ?? 0));
            }
          }
          sizes.forEach(({ count, extra }, index) => {
            const [least, most] =
              workloads[index]!.sharing === 'placed' ? [count, at === 'minimum' ? count : count + extra] : [0, 0];
            expect(placed[index]).toBeGreaterThanOrEqual(least);
            expect(placed[index]).toBeLessThanOrEqual(most);
          });
        }
      }),
      { numRuns: 60 },
    );
  });
});

describe('what is not known', () => {
  test('a Karpenter pool has requests, but no nodes and no stranded GPUs', () => {
    const objects = [pool('cpu'), karpenterPool({ [GPU]: 6 }), scaling('a', 0, 9, { limits: { [GPU]: 2 } })];
    const { maximum, capacity } = plan(objects).pools[1]!;
    expect(capacity).toEqual({ [GPU]: '6' });
    expect(maximum).toEqual({ requests: expect.objectContaining({ [GPU]: '6' }) });
  });

  test('growth with no bound makes the maximum a lower bound', () => {
    const { workloads, pools } = plan([pool('cpu', { maxNodes: undefined }), scaling('a', 1, undefined)]);
    expect(workloads[0]!.podSets[1]!.replicas).toEqual({ minimum: 1 });
    expect([pools[0]!.minimum.lowerBound, pools[0]!.maximum.lowerBound]).toEqual([undefined, true]);
  });

  test("so do another scheduler's pods", () => {
    const { workloads, pools } = plan([gpus(), named('a', { pod: { schedulerName: 'other' } })]);
    expect(workloads[0]!.sharing).toBe('unknown');
    expect(pools[0]!.minimum).toEqual({ requests: {}, nodes: [], lowerBound: true });
  });
});

test.each([
  [2, 'fits'],
  [1, 'never'],
])('launches are in replicas, and on %d nodes the verdict is %s', (maxNodes, verdict) => {
  const demands = object('rayfit/v1', 'Demands', 'work', {
    spec: { workload: { name: 'a' }, tasks: [{ name: 'fit', count: 3, gpus: 2 }] },
  });
  const cluster = scaling('a', 0, 5, { limits: { [GPU]: 2 }, group: { numOfHosts: 2 } });
  expect(plan([gpus({ maxNodes }), cluster, demands]).workloads[0]!.autoscaler).toMatchObject({
    modeledRayVersion: expect.stringMatching(/^2\.\d+/),
    launches: [{ podSet: 'workers', replicas: 2 }],
    verdict,
    demands: [{ name: 'fit', count: 3, podSets: ['workers'], waiting: 0 }],
  });
});
