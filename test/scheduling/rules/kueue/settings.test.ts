import {
  ELASTIC_ANNOTATION,
  MAX_EXEC_TIME_LABEL,
  PREBUILT_WORKLOAD_KEY,
  PRIORITY_CLASS_LABEL,
} from '../../../../src/scheduling/kueue/queue-name';
import { kueueObject, node, QUEUED, rayCluster } from '../../../../src/scheduling/rules/examples';
import { clusterQueue, resourceGroup, standardQueue } from '../../../../src/scheduling/rules/kueue/examples';
import {
  groupMember,
  job,
  jobSet,
  replicatedJob,
  runtime,
  trainingJob,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { checked } from '../../../support/findings';
import { describeRule } from '../../../support/workloads';

const label = (key: string) => `metadata.labels["${key}"]`;
const labelled = (key: string, value: string) => ({ metadata: { labels: { [key]: value } } });
const URGENT = labelled(PRIORITY_CLASS_LABEL, 'urgent');

describeRule('missing-queue-label', [
  ['a priority class', job(URGENT), `?${label(PRIORITY_CLASS_LABEL)}`],
  ['one that the default queue takes', [job(URGENT), kueueObject('LocalQueue', 'default', { clusterQueue: 'main' })]],
  ['one whose queue label is misplaced', job({ ...URGENT, template: { metadata: QUEUED } })],
  [
    'a pod group',
    groupMember('a', 1, { metadata: { labels: { 'kueue.x-k8s.io/queue-name': undefined } } }),
    '?metadata.annotations["kueue.x-k8s.io/pod-group-total-count"]',
  ],
  ['a job that says it is not elastic', job({ metadata: { annotations: { [ELASTIC_ANNOTATION]: 'false' } } })],
]);

test('an elastic job with no queue may never start', () => {
  const [fit] = checked([rayCluster({ metadata: { annotations: { [ELASTIC_ANNOTATION]: 'true' } } })]).workloads;
  expect(fit?.unchecked).toContainEqual(expect.stringContaining('gates the pods'));
});

describeRule('invalid-kueue-metadata', [
  [
    'a prebuilt Workload for a JAXJob',
    trainingJob('JAXJob', { Worker: {} }, labelled(PREBUILT_WORKLOAD_KEY, 'own')),
    label(PREBUILT_WORKLOAD_KEY),
  ],
  ['one for a TFJob', trainingJob('TFJob', { Worker: {} }, labelled(PREBUILT_WORKLOAD_KEY, 'own'))],
  [
    'a fault in any pod of a group',
    [groupMember('a', 2), groupMember('b', 2, labelled(MAX_EXEC_TIME_LABEL, '0'))],
    label(MAX_EXEC_TIME_LABEL),
  ],
]);

describeRule('admission-clash', [
  [
    'a label in the runtime of a TrainJob, which is overwritten',
    [
      ...standardQueue(),
      runtime([replicatedJob('node', { template: labelled('kueue.x-k8s.io/podset', 'old') })]),
      trainJob({ metadata: QUEUED }),
    ],
  ],
]);

describeRule('missing-nominal-quota', [
  ['a quota of 0 that is written out', clusterQueue({ resourceGroups: [resourceGroup('standard', { cpu: '0' })] })],
]);

test("a queue label on a JobSet's Job template queues each Job, and a flavor may yet add tolerations", () => {
  const tainted = node('a', { spec: { taints: [{ key: 'spot', effect: 'NoSchedule' }] } });
  const { diagnostics, workloads } = checked([tainted, jobSet([replicatedJob('workers', { metadata: QUEUED })])]);
  expect(diagnostics).toMatchObject([{ rule: 'misplaced-kueue-key' }]);
  expect(workloads).toMatchObject([{ verdict: 'unknown' }]);
});
