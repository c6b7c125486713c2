import { analyze } from '../../../src/scheduling/analysis';
import { witnessOf } from '../../../src/scheduling/kubernetes/witness';
import { formatResources } from '../../../src/scheduling/model/resources';
import { workloadsOf } from '../../../src/scheduling/readers';
import { object, pool, rayCluster } from '../../../src/scheduling/rules/examples';

function witness(size: 'created' | 'maximum', group: object, ...beside: object[]) {
  const cluster = rayCluster({
    cluster: { enableInTreeAutoscaling: true },
    head: { pod: { nodeSelector: { pool: 'cpu' } } },
    workers: { limits: { 'nvidia.com/gpu': 2 }, group: { replicas: 3, ...group } },
  });
  const gpus = ['east', 'west'].map((name) => pool(name, { allocatable: { gpus: 4 } }));
  const { scope } = analyze([pool('cpu'), ...gpus, cluster, ...beside], {});
  return witnessOf(workloadsOf(scope)[0]!, scope, size);
}

const drawn = (found: ReturnType<typeof witness>) =>
  found?.uses
    .map(({ group, nodes, pods }) => `${nodes} ${group.name}: ${[...pods].map(([{ name }, n]) => `${n} ${name}`)}`)
    .sort();

test('it gives pods for each shape of node, with counts', () => {
  const found = witness('created', {});
  expect(drawn(found)).toEqual(['1 cpu: 1 head', '1 east: 1 workers', '1 east: 2 workers']);
  expect(found?.uses.map(({ requests }) => formatResources(requests)['nvidia.com/gpu']).sort()).toEqual([
    '2',
    '4',
    undefined,
  ]);
  expect(found?.certain).toBe(true);
});

test('at its maximum, a set stops at its own bound, the nodes or the quota', () => {
  const quota = object('v1', 'ResourceQuota', 'team', { spec: { hard: { pods: '5' } } });
  expect(drawn(witness('maximum', {}))).toEqual(['1 cpu: 1 head', '2 east: 2 workers', '2 west: 2 workers']);
  expect([...witness('maximum', { maxReplicas: 6 })!.counts.values()]).toEqual([1, 6]);
  expect([...witness('maximum', {}, quota)!.counts.values()]).toEqual([1, 4]);
});

test('it grows by whole replicas', () => {
  expect([...witness('maximum', { replicas: 1, numOfHosts: 3 })!.counts.values()]).toEqual([1, 6]);
});

test('there is none for a workload that does not fit', () => {
  expect(witness('created', { replicas: 9 })).toBeUndefined();
});
