import { avoiding, node, object, patched, pool, rayCluster, rayJob } from '../../../../src/scheduling/rules/examples';
import { checked, errorRules, findingsOf } from '../../../support/findings';
import { HOST, karpenterPool, near, quota, replicas, ZONE } from '../../../support/placement';

describe('object-quota-exceeded', () => {
  const exposed = rayCluster({ head: { group: { serviceType: 'NodePort' } } });

  test.each([
    [{ services: '0' }, rayCluster(), 1],
    [{ services: '1', 'services.nodeports': '0', 'count/jobs.batch': '0' }, rayCluster(), 0],
    [{ 'services.nodeports': '4' }, exposed, 1],
    [{ 'services.nodeports': '5' }, exposed, 0],
    [{ 'count/rayclusters.ray.io': '0' }, rayJob(), 1],
    [{ 'count/jobs.batch': '0' }, rayJob(), 1],
    [{ 'count/jobs.batch': '0' }, rayJob({ spec: { submissionMode: 'HTTPMode' } }), 0],
  ])('%j, case %#', (hard, workload, count) => {
    expect(findingsOf('object-quota-exceeded', [quota(hard), workload])).toHaveLength(count);
  });

  test('a quota with a scope counts no objects', () => {
    expect(errorRules([quota({ 'count/services': '0' }, { scopes: ['NotTerminating'] }), rayCluster()])).toEqual([]);
  });
});

describe('unshareable-claim', () => {
  const volumes = ['a', 'b'].map((name) => ({ name, persistentVolumeClaim: { claimName: 'data' } }));
  const claim = (...accessModes: string[]) => object('v1', 'PersistentVolumeClaim', 'data', { spec: { accessModes } });
  const users = (count: number, pod = {}) => rayCluster({ workers: replicas(count, { pod: { volumes, ...pod } }) });

  test.each<[string, object[], string[]]>([
    ['one pod that mounts it twice', [claim('ReadWriteOncePod'), users(1)], []],
    ['two pods', [claim('ReadWriteOncePod'), users(2)], ['error']],
    ['two pods that may be on two nodes', [claim('ReadWriteOnce'), users(2)], ['warning']],
    ['two pods on the only node', [claim('ReadWriteOnce'), node('a'), users(2)], []],
    ['two pods that keep together', [claim('ReadWriteOnce'), users(2, near(HOST, { 'ray.io/group': 'workers' }))], []],
    ['a claim with a second mode', [claim('ReadWriteOnce', 'ReadOnlyMany'), users(2)], []],
  ])('%s', (_, objects, severities) => {
    expect(findingsOf('unshareable-claim', objects).map(({ severity }) => severity)).toEqual(severities);
  });
});

test('a quota binds the pods of a batch scheduler, and not those of another cluster', () => {
  const policy = [pool('cpu', { allocatable: { cpu: '1m' } }), quota({ pods: '1' })];
  const batched = rayCluster({ metadata: { labels: { 'volcano.sh/queue-name': 'batch' } } });
  const remote = rayCluster({ spec: { managedBy: 'kueue.x-k8s.io/multikueue' } });
  expect(errorRules([...policy, batched])).toEqual(['resource-quota-exceeded']);
  expect(checked([...policy, remote])).toMatchObject({ diagnostics: [], workloads: [{ verdict: 'unknown' }] });
});

test('an affinity that matches no pod of its own cluster is an error', () => {
  const cluster = (name: string) =>
    rayCluster({ workers: { pod: near(HOST, { 'ray.io/cluster': name, 'ray.io/group': 'head' }) } });
  expect(errorRules([node('a'), cluster('demo')])).toEqual(['unsatisfiable-affinity']);
  expect(errorRules([node('a'), cluster('other')])).toEqual([]);
});

test('anti-affinity has no more zones than a Karpenter pool lists', () => {
  const zones = karpenterPool(undefined, [{ key: ZONE, operator: 'In', values: ['a', 'b'] }]);
  const cluster = (count: number) => rayCluster({ workers: replicas(count, { pod: avoiding(ZONE) }) });
  expect(errorRules([zones, cluster(2)])).toEqual([]);
  expect(errorRules([zones, cluster(3)])).toEqual(['unsatisfiable-affinity']);
  expect(errorRules([zones, pool('cpu'), cluster(3)])).toEqual([]);
});

test.each([
  [{ 'karpenter.sh/capacity-type': 'spot', 'kubernetes.io/arch': 'arm64', 'topology.ebs.csi.aws.com/zone': 'a' }, 0],
  [{ 'karpenter.sh/capacity-type': 'SPOT' }, 1],
  [{ 'kubernetes.io/arch': 'x86_64' }, 1],
])('the platform may give a node %j, case %#', (nodeSelector, count) => {
  expect(errorRules([karpenterPool(), rayCluster({ workers: { pod: { nodeSelector } } })])).toHaveLength(count);
});

test('a node under pressure is tainted', () => {
  const pressed = (status: string) =>
    patched(node('a'), { status: { conditions: [{ type: 'DiskPressure', status }] } });
  expect(errorRules([pressed('False'), rayCluster({ workers: [] })])).toEqual([]);
  expect(errorRules([pressed('True'), rayCluster({ workers: [] })])).toEqual(['untolerated-taint']);
});
