import { analyze } from '../../../src/scheduling/analysis';
import { inventoryOf } from '../../../src/scheduling/inventory';
import { selectsNodes } from '../../../src/scheduling/kubernetes/node-affinity';
import { formatResources } from '../../../src/scheduling/model/resources';
import { node, object, patched, pool, rayCluster } from '../../../src/scheduling/rules/examples';

function groupsOf(...objects: object[]) {
  const inventory = inventoryOf(analyze(objects, {}).scope);
  if (!inventory.known) throw new Error(inventory.reason);
  return inventory.groups;
}

function karpenter(name: string, spec: Record<string, unknown> = {}) {
  const nodeClassRef = { group: 'karpenter.k8s.aws', kind: 'EC2NodeClass', name: 'default' };
  const requirements = [{ key: 'team', operator: 'In', values: ['a', 'b'] }];
  return object('karpenter.sh/v1', 'NodePool', name, {
    spec: { template: { spec: { nodeClassRef, requirements } }, ...spec },
  });
}

describe('listed nodes', () => {
  test('twins are one group', () => {
    const groups = groupsOf(node('a'), node('b'), node('c', { allocatable: { cpu: '4' } }));
    expect(groups.map(({ description }) => description)).toEqual(['2 nodes like `a`', 'node `c`']);
  });

  test('a node that a selector names stands alone', () => {
    const cluster = rayCluster({ head: { pod: { nodeSelector: { 'kubernetes.io/hostname': 'b' } } } });
    expect(groupsOf(node('a'), node('b'), node('c'), cluster).map(({ name, count }) => [name, count])).toEqual([
      ['a', 2],
      ['b', 1],
    ]);
  });

  test('a cordon and a failed readiness act as taints', () => {
    const sick = patched(node('a', { spec: { unschedulable: true } }), {
      status: { conditions: [{ type: 'Ready', status: 'Unknown' }] },
    });
    expect(groupsOf(sick)[0]!.taints.map(({ key }) => key)).toEqual([
      'node.kubernetes.io/unschedulable',
      'node.kubernetes.io/unreachable',
    ]);
  });

  test('a node of a declared pool counts once', () => {
    const groups = groupsOf(pool('cpu', { maxNodes: 3 }), node('a', { labels: { pool: 'cpu' } }));
    expect(groups.map(({ count }) => count)).toEqual([1, 2]);
  });
});

describe('pools', () => {
  test.each([
    ['gke', '7910m', 32 * 1024 - (1024 + 819.2 + 819.2 + 983.04) - 100],
    ['eks', '7910m', 32 * 1024 - (255 + 11 * 30) - 100],
    ['aks', '7820m', 32 * 1024 - 650e6 / 2 ** 20 - 100],
  ])('%s keeps part of a machine', (provider, cpu, mebibytes) => {
    const [group] = groupsOf(
      pool('a', { provider, allocatable: undefined, machine: { cpu: 8, memory: '32Gi', pods: 30 } }),
    );
    expect(formatResources(group!.allocatable)).toMatchObject({ cpu, pods: '30' });
    expect(Number(group!.allocatable.get('memory')) / 1000 / 2 ** 20).toBeCloseTo(mebibytes);
  });

  test('a provider labels the pool, and taints its spot nodes where it does so', () => {
    const [group] = groupsOf(pool('a', { labels: undefined, provider: 'aks', spot: true }));
    expect(group).toMatchObject({
      labels: { 'kubernetes.azure.com/agentpool': 'a', 'kubernetes.azure.com/scalesetpriority': 'spot' },
      taints: [{ key: 'kubernetes.azure.com/scalesetpriority', value: 'spot', effect: 'NoSchedule' }],
    });
  });

  test.each([
    [{ pool: 'a' }, 'yes'],
    [{ 'kubernetes.io/arch': 'arm64' }, 'maybe'],
    [{ 'cloud.google.com/gke-spot': 'true' }, 'no'],
  ])('%j matches a plain pool: %s', (nodeSelector, match) => {
    expect(selectsNodes({ nodeSelector }, groupsOf(pool('a'))[0]!)).toBe(match);
  });
});

describe('Karpenter', () => {
  test.each([
    [{ 'karpenter.sh/nodepool': 'k' }, 'yes'],
    [{ team: 'a' }, 'maybe'],
    [{ team: 'c' }, 'no'],
    [{ 'eks.amazonaws.com/nodegroup': 'system' }, 'no'],
    [{ 'karpenter.k8s.aws/instance-gpu-name': 'l4' }, 'maybe'],
    [{ 'nvidia.com/gpu.product': 'Tesla-T4' }, 'no'],
  ])('%j: %s', (nodeSelector, match) => {
    expect(selectsNodes({ nodeSelector }, groupsOf(karpenter('k'))[0]!)).toBe(match);
  });

  test('limits cap the nodes and their sum', () => {
    const [group] = groupsOf(karpenter('k', { limits: { nodes: 3, cpu: 100 } }));
    expect([group!.count, formatResources(group!.limits!)]).toEqual([3, { cpu: '100' }]);
  });

  test('a pool with sizes stands for its twin', () => {
    expect(
      groupsOf(karpenter('k'), pool('k', { provider: 'karpenter' })).map(({ description }) => description),
    ).toEqual(['pool `k`']);
  });
});

test('one faulty pool leaves the whole inventory unknown', () => {
  expect(() => groupsOf(pool('a'), pool('b', { labels: undefined }))).toThrow('NodePool b has an error');
});
