import {
  avoiding,
  type GroupParts,
  node,
  pool,
  QUEUED,
  rayCluster,
  rayJob,
  rayService,
  spreading,
} from '../../../../src/scheduling/rules/examples';
import { checked, errorsOf, findingsOf } from '../../../support/findings';
import { daemonSet, GPU, gpus, HOST, near, quota, replicas, TAINT, ZONE } from '../../../support/placement';

const severities = (rule: string, objects: object[]) => findingsOf(rule, objects).map(({ severity }) => severity);
const scaling = (workers: GroupParts) => rayCluster({ cluster: { enableInTreeAutoscaling: true }, workers });

test('a group that starts empty and has no node gets one warning, or nothing if it cannot grow', () => {
  const workers = replicas(0, { limits: { [GPU]: 8 }, group: { maxReplicas: 4 } });
  expect(severities('oversized-pod', [gpus(), scaling(workers)])).toEqual(['warning']);
  expect(severities('unreachable-maximum', [gpus(), scaling(workers)])).toEqual([]);
  const byHand = (group: object) => rayCluster({ workers: { ...workers, group: { ...workers.group, ...group } } });
  expect(severities('oversized-pod', [gpus(), byHand({})])).toEqual(['warning']);
  expect(severities('oversized-pod', [gpus(), byHand({ maxReplicas: 0 })])).toEqual([]);
  expect(severities('oversized-pod', [gpus(), byHand({ suspend: true })])).toEqual([]);
});

test('an affinity to a pod out of view is a warning, and to one in view is not checked', () => {
  const objects = [node('n'), rayCluster({ workers: { pod: near(HOST, { app: 'agent' }) } })];
  expect(severities('unsatisfiable-affinity', objects)).toEqual(['warning']);
  expect(severities('unsatisfiable-affinity', [...objects, daemonSet()])).toEqual([]);
  expect(checked([...objects, daemonSet()]).workloads[0]?.verdict).toBe('unknown');
});

test('unreachable-maximum reads quota, and leaves an unbounded default alone', () => {
  const [found] = findingsOf('unreachable-maximum', [quota({ pods: '5' }), scaling({ group: { maxReplicas: 9 } })]);
  expect(found).toMatchObject({ path: 'spec.workerGroupSpecs[0].maxReplicas', help: expect.stringContaining('to 4') });
  expect(severities('unreachable-maximum', [pool('cpu'), scaling({})])).toEqual([]);
});

describe('overcommitted-capacity', () => {
  const workers = { limits: { [GPU]: 4 } };
  const named = (name: string, parts = {}) => rayCluster({ workers, ...parts, metadata: { name } });
  const found = (...objects: object[]) => findingsOf('overcommitted-capacity', objects);

  test('is said once, of the same object in any order', () => {
    const objects = [gpus(), named('a'), named('b'), named('c')];
    expect(found(...objects)).toMatchObject([
      { object: { name: 'c' }, notes: [expect.anything(), expect.stringContaining('need 12')] },
    ]);
    expect(found(...[...objects].reverse())).toEqual(found(...objects));
  });

  test('reads quota', () => expect(found(quota({ pods: '3' }), named('a'), named('b'))).toHaveLength(1));

  test.each([
    ['a job', rayJob({ workers })],
    ['a queued cluster', rayCluster({ workers, metadata: QUEUED })],
    ['a suspended cluster', named('b', { spec: { suspend: true } })],
  ])('leaves out %s', (_, other) => expect(found(gpus({ maxNodes: 1 }), named('a'), other)).toEqual([]));
});

test.each([
  [undefined, 1],
  [{ type: 'None' }, 0],
  [{ type: 'NewClusterWithIncrementalUpgrade', maxSurgePercent: 25 }, 0],
  [{ type: 'NewClusterWithIncrementalUpgrade', maxSurgePercent: 50 }, 1],
])('no-room-for-upgrade with %j gives %d', (strategy, count) => {
  const { type, maxSurgePercent } = { maxSurgePercent: undefined, ...strategy };
  const clusterUpgradeOptions = maxSurgePercent && {
    maxSurgePercent,
    stepSizePercent: 5,
    intervalSeconds: 9,
    gatewayClassName: 'g',
  };
  const service = rayService({
    spec: { upgradeStrategy: { type, clusterUpgradeOptions } },
    cluster: { enableInTreeAutoscaling: true },
    workers: replicas(4, { limits: { [GPU]: 4 } }),
  });
  expect(errorsOf([gpus({ maxNodes: 5 }), service])).toEqual([]);
  expect(findingsOf('no-room-for-upgrade', [gpus({ maxNodes: 5 }), service])).toHaveLength(count);
});

test.each<[string, object[], object, number]>([
  ['an open GPU pool beside a CPU pool', [pool('cpu'), gpus()], {}, 1],
  [
    'a toleration of everything',
    [pool('cpu'), gpus({ taints: [TAINT] })],
    { tolerations: [{ operator: 'Exists' }] },
    1,
  ],
  ['nowhere better', [gpus()], {}, 0],
  ['a taint', [pool('cpu'), gpus({ taints: [TAINT] })], {}, 0],
  ['a toleration by name', [pool('cpu'), gpus({ taints: [TAINT] })], { tolerations: [TAINT] }, 1],
  ['a taint that is a preference', [pool('cpu'), gpus({ taints: [{ ...TAINT, effect: 'PreferNoSchedule' }] })], {}, 0],
  ['a selector for the GPU pool', [pool('cpu'), gpus()], { nodeSelector: { pool: 'a100' } }, 0],
])('cpu-pod-on-gpu-node with %s', (_, pools, pod, count) => {
  expect(findingsOf('cpu-pod-on-gpu-node', [...pools, rayCluster({ head: { pod }, workers: { pod } })])).toHaveLength(
    count,
  );
});

test.each([
  [{ [GPU]: 1, memory: '4G' }, 1],
  [{ [GPU]: 1, memory: '4Gi' }, 0],
  [{ [GPU]: 0, memory: '1Gi' }, 0],
  [{ [GPU]: 1, memory: undefined }, 0],
])('small-gpu-worker with %j gives %d', (limits, count) => {
  expect(findingsOf('small-gpu-worker', [rayCluster({ workers: { limits } })])).toHaveLength(count);
});

test.each([
  ['oversized-pod', pool('cpu', { allocatable: { cpu: 1 } })],
  ['resource-quota-exceeded', quota({ pods: '1' })],
])('%s is a warning while the user keeps the workload suspended', (rule, beside) => {
  const parts = { spec: { suspend: true }, workers: { limits: { cpu: 2 } } };
  expect(severities(rule, [beside, rayCluster(parts)])).toEqual(['warning']);
  expect(checked([beside, rayCluster(parts)]).workloads[0]?.verdict).toBe('unknown');
  expect(severities(rule, [beside, rayCluster({ ...parts, metadata: QUEUED })])).toEqual(['error']);
});

describe('ineffective-affinity', () => {
  const inPool = { matchExpressions: [{ key: 'pool', operator: 'Exists' }] };
  const above = { matchExpressions: [{ key: 'memory', operator: 'Gt', values: ['16Gi'] }] };
  const requiring = (...nodeSelectorTerms: object[]) => ({
    affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } },
  });
  const preferred = { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 1, preference: above }] };

  test.each<[string, Record<string, unknown>, number]>([
    ['an empty term beside another', requiring({}, inPool), 1],
    ['a comparison with text beside another term', requiring(above, inPool), 1],
    ['such a term alone, which is an error', requiring(above), 0],
    ['a preferred comparison with text', { affinity: { nodeAffinity: preferred } }, 1],
    ['a spread of no pods', spreading(HOST, { labelSelector: undefined }), 1],
    ['a key that no node has', avoiding('rack'), 1],
    ['a key that nodes may have', avoiding(ZONE), 0],
  ])('%s', (_, pod, count) => {
    expect(findingsOf('ineffective-affinity', [pool('cpu'), rayCluster({ workers: { pod } })])).toHaveLength(count);
  });
});

test('expiring-toleration goes by the first toleration that matches', () => {
  const taint = { ...TAINT, effect: 'NoExecute' };
  const found = (...tolerations: object[]) =>
    severities('expiring-toleration', [
      pool('cpu'),
      gpus({ taints: [taint] }),
      rayCluster({ workers: { pod: { tolerations } } }),
    ]);
  expect(found({ ...taint, tolerationSeconds: 9 }, taint)).toEqual(['warning']);
  expect(found(taint, { ...taint, tolerationSeconds: 9 })).toEqual([]);
});
