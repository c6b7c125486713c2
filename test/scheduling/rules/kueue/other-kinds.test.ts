import {
  ELASTIC_ANNOTATION,
  MAX_EXEC_TIME_LABEL,
  PRIORITY_CLASS_LABEL,
} from '../../../../src/scheduling/kueue/queue-name';
import { placeholder } from '../../../../src/scheduling/model/unresolved';
import { kueueObject, object, podTemplate, QUEUED, rayCluster } from '../../../../src/scheduling/rules/examples';
import { queuedCluster, standardQueue } from '../../../../src/scheduling/rules/kueue/examples';
import { errorRules, errorsOf, findingsOf } from '../../../support/findings';

const ELASTIC = { annotations: { [ELASTIC_ANNOTATION]: 'true' } };
const jobSpec = { template: podTemplate({ pod: { restartPolicy: 'Never' } }) };
const cronJob = (metadata: object, ofJob: object) =>
  object('batch/v1', 'CronJob', 'nightly', {
    metadata,
    spec: { schedule: '0 2 * * *', jobTemplate: { metadata: ofJob, spec: jobSpec } },
  });
const groups = (metadata: object, replicas = 1) =>
  object('leaderworkerset.x-k8s.io/v1', 'LeaderWorkerSet', 'serve', {
    metadata,
    spec: { replicas, leaderWorkerTemplate: { size: 2, workerTemplate: podTemplate() } },
  });
const jobSet = (names: string[]) =>
  object('jobset.x-k8s.io/v1alpha2', 'JobSet', 'set', {
    metadata: QUEUED,
    spec: { replicatedJobs: names.map((name) => ({ name, template: { spec: jobSpec } })) },
  });

test('only some kinds can be elastic, and the Jobs of a CronJob are among them', () => {
  expect(errorRules([groups(ELASTIC)])).toEqual(['unsupported-elastic-job']);
  expect(errorRules([cronJob({}, ELASTIC)])).toEqual([]);
});

test("a LeaderWorkerSet's time limit is not validated", () => {
  expect(errorRules([groups({ labels: { [MAX_EXEC_TIME_LABEL]: '0' } })])).toEqual([]);
});

test('a CronJob is queued by the labels of its job template', () => {
  expect(findingsOf('misplaced-kueue-key', [cronJob(QUEUED, {})])).toMatchObject([
    { help: "move it to the CronJob's `spec.jobTemplate.metadata.labels`" },
  ]);
  expect(findingsOf('misplaced-kueue-key', [cronJob({}, QUEUED)])).toEqual([]);
});

test('the 19th replicated job of a JobSet is one too many', () => {
  const names = Array.from({ length: 19 }, (_, index) => `job-${index}`);
  expect(errorsOf([jobSet(names)])).toMatchObject([
    { rule: 'too-many-pod-sets', path: 'spec.replicatedJobs[18].name' },
  ]);
  expect(errorRules([jobSet(names.slice(1))])).toEqual([]);
});

test('groups that never finish must all fit at once', () => {
  expect(errorRules([...standardQueue(), groups(QUEUED, 4)])).toEqual([]);
  expect(errorsOf([...standardQueue(), groups(QUEUED, 1_000_000)])).toMatchObject([
    { rule: 'insufficient-quota', path: 'spec.replicas', help: expect.stringContaining('lower it to 4') },
  ]);
});

test('a container may not ask for `pods`', () => {
  expect(errorRules([queuedCluster({ workers: { limits: { pods: 1 } } })])).toHaveLength(1);
});

test('behind a queue that is not in view, the priority class need not be', () => {
  const labels = { ...QUEUED.labels, [PRIORITY_CLASS_LABEL]: 'urgent' };
  const elsewhere = kueueObject('LocalQueue', 'team', { clusterQueue: placeholder(1) });
  expect(errorRules([elsewhere, rayCluster({ metadata: { labels } })])).toEqual([]);
});
