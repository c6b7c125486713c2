import {
  ADMISSION_GATES_ANNOTATION,
  ELASTIC_ANNOTATION,
  MAX_EXEC_TIME_LABEL,
  PRIORITY_CLASS_LABEL,
  QUEUE_LABEL,
} from '../../../../src/scheduling/kueue/queue-name';
import {
  kueueObject,
  QUEUED,
  rayCluster,
  rayCronJob,
  rayJob,
  rayService,
} from '../../../../src/scheduling/rules/examples';
import { queuedCluster, standardQueue } from '../../../../src/scheduling/rules/kueue/examples';
import { errorRules, errorsOf, findingsOf } from '../../../support/findings';

const labelled = (key: string, value: string) => rayCluster({ metadata: { labels: { [key]: value } } });
const annotated = (key: string, value: string) => rayCluster({ metadata: { annotations: { [key]: value } } });
const named = (...names: string[]) => names.map((groupName) => ({ group: { groupName } }));
const seventeen = named(...Array.from({ length: 17 }, (_, index) => `g${index}`));
const cluster = { enableInTreeAutoscaling: true };
const elastic = (value: string) => ({ ...QUEUED, annotations: { [ELASTIC_ANNOTATION]: value } });
const withDefaultQueue = [...standardQueue(), kueueObject('LocalQueue', 'default', { clusterQueue: 'main' })];

test.each([
  ['invalid-kueue-metadata', labelled(QUEUE_LABEL, '')],
  ['invalid-kueue-metadata', labelled(MAX_EXEC_TIME_LABEL, '0')],
  ['invalid-kueue-metadata', labelled(MAX_EXEC_TIME_LABEL, '1h')],
  ['invalid-kueue-metadata', labelled('kueue.x-k8s.io/prebuilt-workload-name', 'A_b')],
  ['invalid-kueue-metadata', annotated(ADMISSION_GATES_ANNOTATION, 'gate')],
  ['invalid-kueue-metadata', annotated(ADMISSION_GATES_ANNOTATION, 'a.io/x, a.io/x')],
  ['invalid-kueue-metadata', annotated(ADMISSION_GATES_ANNOTATION, 'a.io/x,')],
  ['invalid-kueue-metadata', annotated(ADMISSION_GATES_ANNOTATION, `a.io/${'x'.repeat(59)}`)],
  ['autoscaling-not-elastic', rayJob({ metadata: elastic('True'), cluster })],
  ['autoscaling-not-elastic', rayService({ metadata: QUEUED, cluster })],
  ['queued-job-keeps-cluster', rayJob({ metadata: QUEUED, spec: { shutdownAfterJobFinishes: undefined } })],
  ['queued-job-selects-cluster', rayJob({ metadata: QUEUED, spec: { clusterSelector: { 'ray.io/cluster': 'a' } } })],
  ['too-many-pod-sets', rayJob({ metadata: QUEUED, workers: seventeen })],
  ['invalid-pod-set-name', rayJob({ metadata: QUEUED, workers: named('submitter') })],
  ['invalid-pod-set-name', queuedCluster({ workers: named('Head') })],
  ['invalid-pod-set-name', queuedCluster({ workers: named('gpu.large') })],
  ['invalid-pod-set-name', queuedCluster({ workers: named('gpu', 'GPU') })],
])('%s (%#)', (rule, object) => expect(errorRules([object])).toEqual([rule]));

test.each([
  ['a time limit', labelled(MAX_EXEC_TIME_LABEL, '3600')],
  ['two gates', annotated(ADMISSION_GATES_ANNOTATION, 'a.io/x, b.io/y/z')],
  ['an elastic service', rayService({ metadata: elastic('true'), cluster })],
  [
    '17 groups with no submitter',
    rayJob({ metadata: QUEUED, spec: { submissionMode: 'HTTPMode' }, workers: seventeen }),
  ],
  ['`submitter` in a cluster', queuedCluster({ workers: named('submitter') })],
  ['capitals in a group name', queuedCluster({ workers: named('GPU') })],
  ['`head` with no queue', rayCluster({ workers: named('head') })],
  ['an exempt namespace', rayCluster({ metadata: { ...QUEUED, namespace: 'kueue-system' }, cluster })],
])('%s is accepted', (_, object) => expect(errorRules([object])).toEqual([]));

test('elastic jobs need their gate', () => {
  const options = { featureGates: { ElasticJobsViaWorkloadSlices: false } };
  expect(errorsOf([rayCluster({ metadata: elastic('true'), cluster })], options)).toMatchObject([
    { help: expect.stringContaining('gate') },
  ]);
});

test.each([
  ['autoscaling-not-elastic', rayCluster({ cluster })],
  ['queued-job-keeps-cluster', rayCronJob({ spec: { jobTemplate: { shutdownAfterJobFinishes: false } } })],
  [
    'queued-job-selects-cluster',
    rayJob({ spec: { clusterSelector: { 'ray.io/cluster': 'a' }, rayClusterSpec: undefined } }),
  ],
])('a default queue brings in %s, and is named', (rule, object) => {
  expect(errorsOf([...withDefaultQueue, object], { featureGates: { RayCronJob: true } })).toMatchObject([
    { rule, notes: [expect.stringContaining('LocalQueue `default`')] },
  ]);
});

test.each([
  ['an annotation for the queue', annotated(QUEUE_LABEL, 'team'), 'metadata.labels'],
  ['a label for the elastic annotation', labelled(ELASTIC_ANNOTATION, 'true'), 'metadata.annotations'],
  [
    'a priority on the pods',
    rayCluster({ head: { metadata: { labels: { [PRIORITY_CLASS_LABEL]: 'high' } } } }),
    'metadata.labels',
  ],
  ['another word for true', annotated(ELASTIC_ANNOTATION, 'yes'), '"true"'],
  ['a misspelt label', labelled('kueue.k8s.io/queue-name', 'team'), QUEUE_LABEL],
  ['a label on a RayCronJob', rayCronJob({ metadata: QUEUED }), 'LocalQueue named `default`'],
])('%s is not read', (_, object, help) => {
  expect(findingsOf('misplaced-kueue-key', [object], { featureGates: { RayCronJob: true } })).toMatchObject([
    { help: expect.stringContaining(help) },
  ]);
});

test('a label that is also on the pods does no harm', () => {
  expect(findingsOf('misplaced-kueue-key', [queuedCluster({ workers: { metadata: QUEUED } })])).toEqual([]);
});

test('an absent `replicas` is charged as none', () => {
  const unsized = queuedCluster({ workers: { group: { replicas: undefined, minReplicas: 2, numOfHosts: 2 } } });
  expect(findingsOf('replicas-outside-quota', [unsized])).toMatchObject([
    { message: 'group `workers` runs 4 pods, but Kueue reserves quota for 0' },
  ]);
});
