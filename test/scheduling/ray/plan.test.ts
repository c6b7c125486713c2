import { analyze } from '../../../src/scheduling/analysis';
import { rayPlansOf } from '../../../src/scheduling/ray/plan';
import { kueueObject, pool, queue, QUEUED, rayCluster } from '../../../src/scheduling/rules/examples';
import { AUTOSCALING, demands } from '../../../src/scheduling/rules/ray/shared';

const planOf = (...objects: object[]) => rayPlansOf(analyze(objects, {}).scope)[0]!;
const actors = (count: number) => demands({ actors: [{ name: 'shard', count, cpu: 1 }] });
const scaling = (group = {}, rest = {}) =>
  rayCluster({ ...AUTOSCALING, ...rest, workers: { group: { maxReplicas: 50, ...group } } });

test('launches come on top of the head and the running workers', () => {
  expect(planOf(pool('cpu'), scaling(), actors(10))).toMatchObject({
    autoscaling: true,
    demands: [
      { name: 'shard', needs: [{ count: 1, text: 'CPU 1' }], groups: ['workers', 'head'], waiting: 0, reasons: [] },
    ],
    groups: [
      { name: 'head', running: 1, launches: 0 },
      { name: 'workers', running: 1, launches: 8 },
    ],
    placement: { verdict: 'fits', reasons: [] },
    unchecked: [],
  });
});

test('a group of several hosts grows by whole replicas', () => {
  expect(planOf(scaling({ replicas: 0, numOfHosts: 4 }), actors(6)).groups[1]?.launches).toBe(8);
});

test('the nodes or the quota may not hold the launches', () => {
  expect(planOf(pool('cpu'), scaling(), actors(40)).placement).toEqual({
    verdict: 'never',
    reasons: [expect.stringContaining('would have 39 pods, but the most is 14')],
  });
  const metadata = { ...QUEUED, annotations: { 'kueue.x-k8s.io/elastic-job': 'true' } };
  const kueue = [kueueObject('ResourceFlavor', 'any'), ...queue({ any: { cpu: 6, memory: '100Gi' } })];
  expect(planOf(pool('cpu'), ...kueue, scaling({}, { metadata }), actors(10)).placement).toEqual({
    verdict: 'never',
    reasons: [expect.stringContaining('ClusterQueue `main`')],
  });
});

test('without nodes placement is unknown, and without an autoscaler nothing is launched', () => {
  const {
    placement,
    groups,
    demands: [shard],
  } = planOf(rayCluster(), actors(5));
  expect([placement.verdict, groups[1]?.launches, shard?.waiting]).toEqual(['unknown', 0, 3]);
  expect(shard?.reasons[0]).toBe('only 2 of the 5 of actor `shard` can run at once');
});

test('it says when it gave up', () => {
  const placementGroups = [{ name: 'trial', count: 2 ** 31 - 1, bundles: [{ cpu: 1 }] }];
  const plan = planOf(scaling({ maxReplicas: undefined }), demands({ placementGroups }));
  expect(plan.groups[1]).toEqual({ name: 'workers', running: 1 });
  expect(plan.unchecked).toEqual([expect.stringContaining('too many')]);
});
