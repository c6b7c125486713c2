import { inspect } from '../../../../src/scheduling/kubernetes/schema/inspect';
import { resolveTarget } from '../../../../src/scheduling/options';
import {
  kueueObject,
  object,
  podTemplate,
  QUEUED,
  rayCluster,
  rayCronJob,
} from '../../../../src/scheduling/rules/examples';
import { clusterQueue, jobSet } from '../../../../src/scheduling/rules/schema/examples';
import { findingsOf } from '../../../support/findings';

const read = (source: object): any => inspect(source, resolveTarget({}));

test("a JobSet's failure rules are named by their place", () => {
  const rules = [{ name: 'mine', action: 'FailJobSet' }, { action: 'FailJobSet' }];
  const { faults, manifest } = read(jobSet({ failurePolicy: { rules } }));

  expect(faults).toEqual([]);
  expect(manifest.body.spec.failurePolicy.rules.map(({ name }: any) => name)).toEqual(['mine', 'failurePolicyRule1']);
});

test("a LeaderWorkerSet's subdomain policy is filled in", () => {
  const spec = { leaderWorkerTemplate: { workerTemplate: podTemplate() }, networkConfig: {} };
  expect(read(object('leaderworkerset.x-k8s.io/v1', 'LeaderWorkerSet', 'a', { spec })).faults).toEqual([]);
});

test('a quota may be left out of a ClusterQueue, but not of a Cohort, which has no such webhook', () => {
  const queue: any = clusterQueue({}, { nominalQuota: undefined });
  const cohort = kueueObject('Cohort', 'all', { resourceGroups: queue.spec.resourceGroups });

  expect(read(queue).faults).toEqual([]);
  expect(read(cohort).faults).toMatchObject([{ rule: 'missing-field' }]);
});

test('a bare fraction is refused only where no webhook rewrites it', () => {
  const head = { limits: { cpu: 0.5 } };
  const isRefused = (...objects: object[]) => findingsOf('unquoted-fraction', objects).length > 0;

  expect(isRefused(rayCluster({ head }))).toBe(true);
  expect(isRefused(rayCronJob({ head, metadata: QUEUED }))).toBe(true);
  expect(isRefused(rayCluster({ head, metadata: QUEUED }))).toBe(false);
  expect(isRefused(rayCluster({ head }), kueueObject('LocalQueue', 'default', { clusterQueue: 'main' }))).toBe(false);
  expect(isRefused(jobSet({}, {}, { resources: head }))).toBe(false);
  expect(isRefused(clusterQueue({}, { nominalQuota: 0.5 }))).toBe(false);
});
