import { placeholder } from '../../../src/scheduling/model/unresolved';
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
  spreading,
} from '../../../src/scheduling/rules/examples';
import { checked } from '../../support/findings';
import { daemonSet, GPU, karpenterPool, TAINT, ZONE } from '../../support/placement';

function fitOf(workers: GroupParts, ...beside: object[]) {
  const { workloads, diagnostics } = checked([...beside, rayCluster({ workers })]);
  const [fit] = workloads;
  return { ...fit!, workers: fit!.podSets[1]!, errors: diagnostics.filter(({ severity }) => severity === 'error') };
}

const TAINTED = [pool('cpu'), pool('gpu', { allocatable: { gpus: 4 }, taints: [TAINT] })];
const ONE_GPU = { [GPU]: 1 };

describe('what is not known gives neither an error nor `fits`', () => {
  const deviceClass = object('resource.k8s.io/v1', 'DeviceClass', 'gpu', { spec: { extendedResourceName: GPU } });
  const claims = [{ name: 'gpu', resourceClaimTemplateName: 'gpu' }];
  test.each<[string, GroupParts, object[], string]>([
    ['no inventory', {}, [], 'no nodes'],
    [
      'a zone that a pool does not state',
      { pod: { nodeSelector: { [ZONE]: 'a' } } },
      [pool('cpu')],
      'may or may not have',
    ],
    [
      'a disk that a pool does not state',
      { limits: { 'ephemeral-storage': '9Ti' } },
      [pool('cpu')],
      'ephemeral-storage',
    ],
    ['Karpenter sizes', { limits: { cpu: 500 } }, [karpenterPool()], 'sizes'],
    [
      'spread over unknown zones',
      { pod: spreading(ZONE), group: { replicas: 3 } },
      [pool('cpu')],
      'domains of pool `cpu`',
    ],
    ['anti-affinity over unknown zones', { pod: avoiding(ZONE), group: { replicas: 3 } }, [pool('cpu')], 'domains'],
    ['a RuntimeClass out of view', { limits: ONE_GPU, pod: { runtimeClassName: 'nvidia' } }, TAINTED, 'RuntimeClass'],
    ['a foreign gate', { limits: ONE_GPU, pod: { schedulingGates: [{ name: 'a.io/b' }] } }, TAINTED, 'scheduling gate'],
    ['another scheduler', { limits: { cpu: 99 }, pod: { schedulerName: 'volcano' } }, [pool('cpu')], 'volcano'],
    ['a DeviceClass', { limits: ONE_GPU }, [pool('cpu'), deviceClass], 'DeviceClass'],
    ['resource claims', { pod: { resourceClaims: claims } }, [pool('cpu')], 'resource claims'],
    ['an unresolved selector', { pod: { nodeSelector: { pool: placeholder(1) } } }, [pool('cpu')], 'until deployment'],
    ['an unresolved topology key', { pod: spreading(placeholder(1)) }, [node('n')], 'deployment'],
    ['a name that a pool may have', { pod: { nodeName: 'n1' } }, [pool('cpu')], 'node name'],
    [
      'a label for each replica',
      { pod: avoiding(ZONE, { matchLabelKeys: ['ray.io/replica'] }) },
      [node('n')],
      'ray.io/replica',
    ],
    [
      'too many pods to spread',
      { pod: spreading('pool'), group: { replicas: 5000 } },
      [pool('cpu', { maxNodes: 999 })],
      'gave up',
    ],
  ])('%s', (_, workers, beside, reason) => {
    const { verdict, unchecked, errors } = fitOf(workers, ...beside);
    expect({ verdict, errors }).toEqual({ verdict: 'unknown', errors: [] });
    expect(unchecked.join()).toContain(reason);
  });

  test('a queue out of view may add a toleration, but no node', () => {
    const run = (gpus: number) =>
      checked([...TAINTED, rayCluster({ metadata: QUEUED, workers: { limits: { [GPU]: gpus } } })]);
    expect(run(4).workloads[0]?.verdict).toBe('unknown');
    expect(run(8).workloads[0]?.verdict).toBe('never');
  });

  test('a doubtful pool does not matter when a certain one has room', () => {
    const pools = [pool('any'), pool('east', { labels: { [ZONE]: 'a' } })];
    expect(fitOf({ pod: { nodeSelector: { [ZONE]: 'a' } } }, ...pools).verdict).toBe('fits');
  });
});

describe('pods are judged as admitted', () => {
  const limitRange = (item: object) =>
    object('v1', 'LimitRange', 'sizes', { spec: { limits: [{ type: 'Container', ...item }] } });

  test('a limit becomes the request before LimitRange defaults apply', () => {
    const { workers } = fitOf(
      { limits: { memory: undefined } },
      limitRange({ defaultRequest: { cpu: '100m' }, max: { memory: '8Gi' } }),
    );
    expect(workers.requests).toEqual({ cpu: '1', memory: '8Gi' });
  });

  test('a RuntimeClass adds overhead, a selector and tolerations', () => {
    const scheduling = { nodeSelector: { pool: 'gpu' }, tolerations: [TAINT] };
    const runtime = object('node.k8s.io/v1', 'RuntimeClass', 'kata', {
      handler: 'kata',
      overhead: { podFixed: { cpu: '250m' } },
      scheduling,
    });
    expect(fitOf({ pod: { runtimeClassName: 'kata' } }, runtime, ...TAINTED)).toMatchObject({
      verdict: 'fits',
      workers: { pools: ['gpu'], requests: { cpu: '1250m' } },
    });
  });

  test('ExtendedResourceToleration helps only a pod that requests the resource', () => {
    const verdict = (workers: GroupParts) =>
      checked([...TAINTED, rayCluster({ workers })], { extendedResourceToleration: true }).workloads[0]?.verdict;
    expect(verdict({ limits: ONE_GPU })).toBe('fits');
    expect(verdict({ pod: { nodeSelector: { pool: 'gpu' } } })).toBe('never');
  });

  test("a flavor's labels and tolerations are added, and named when they are the cause", () => {
    const run = (nodeLabels: object) =>
      checked([
        ...TAINTED,
        ...queue({ gpu: { cpu: 99, memory: '1Ti' } }),
        kueueObject('ResourceFlavor', 'gpu', { nodeLabels, tolerations: [TAINT] }),
        rayCluster({ metadata: QUEUED }),
      ]);
    expect(run({ pool: 'gpu' }).workloads[0]).toMatchObject({
      verdict: 'fits',
      podSets: [{ pools: ['gpu'] }, { pools: ['gpu'] }],
    });
    const found = run({ pool: 'gone' }).diagnostics.find(({ rule }) => rule === 'unmatched-selector');
    expect(found?.notes).toContain('Kueue gives it the flavor `gpu`, which adds the node selector `pool=gone`');
  });
});

describe('the most that fit', () => {
  test.each<[string, GroupParts, object[], number | undefined, string | undefined]>([
    ['leaves room for the head', { limits: { cpu: 4 } }, [pool('cpu')], 3, 'the `cpu` of pool `cpu`'],
    [
      'names the device',
      { limits: { [GPU]: 2 } },
      [pool('a', { allocatable: { gpus: 4 } })],
      4,
      `the \`${GPU}\` of pool \`a\``,
    ],
    ['counts slots', {}, [pool('cpu', { allocatable: { pods: 2 } })], 3, 'the pod slots of pool `cpu`'],
    ['counts DaemonSets', {}, [pool('cpu'), daemonSet({ limits: { cpu: 2 } })], 11, 'the `cpu` of pool `cpu`'],
    [
      'skips one that selects other nodes',
      {},
      [pool('cpu'), daemonSet({ pod: { nodeSelector: { a: 'b' } } })],
      15,
      'the `cpu` of pool `cpu`',
    ],
    [
      'skips one that does not fit',
      {},
      [pool('cpu'), daemonSet({ limits: { cpu: 9 } })],
      15,
      'the `cpu` of pool `cpu`',
    ],
    ['sees host ports', { pod: { hostNetwork: true } }, [pool('cpu')], 2, 'host port 8080 on pool `cpu`'],
    ['sees anti-affinity', { pod: avoiding('pool') }, [pool('a'), pool('b')], 2, 'its anti-affinity on `pool`'],
    ['sees Karpenter limits', {}, [karpenterPool({ cpu: '10' })], 9, 'the `cpu` limit of Karpenter pool `auto`'],
    [
      'sees quota',
      {},
      [object('v1', 'ResourceQuota', 'q', { spec: { hard: { pods: '5' } } })],
      4,
      '`pods` in ResourceQuota `q`',
    ],
    ['is absent for an endless pool', {}, [pool('cpu', { maxNodes: undefined })], undefined, undefined],
  ])('%s', (_, parts, beside, most, cause) => {
    const { workers } = fitOf(parts, ...beside);
    expect([workers.mostThatFit, workers.limitedBy]).toEqual([most, cause]);
  });
});

test('huge counts are decided exactly', () => {
  const workers = { limits: { cpu: 8 }, group: { replicas: 2147483647 } };
  expect(fitOf(workers, pool('cpu', { maxNodes: 1e6 }))).toMatchObject({
    verdict: 'never',
    workers: { mostThatFit: 999999 },
  });
  expect(fitOf(workers, pool('cpu', { maxNodes: undefined })).verdict).toBe('fits');
});

test('a pod that names its node passes a NoSchedule taint, but not a NoExecute one', () => {
  const verdict = (effect: string) =>
    fitOf({ pod: { nodeName: 'b' } }, node('a'), node('b', { spec: { taints: [{ key: 'k', effect }] } })).verdict;
  expect([verdict('NoSchedule'), verdict('NoExecute')]).toEqual(['fits', 'never']);
});
