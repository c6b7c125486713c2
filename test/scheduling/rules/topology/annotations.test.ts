import { HOSTNAME_LABEL as HOST } from '../../../../src/scheduling/model/labels';
import { TOPOLOGY_ANNOTATIONS } from '../../../../src/scheduling/model/topology';
import { patched, podTemplate, QUEUED, rayCluster, rayJob } from '../../../../src/scheduling/rules/examples';
import { asking, RACK, twoRacks } from '../../../../src/scheduling/rules/topology/examples';
import {
  groupMember,
  jobSet,
  replicatedJob,
  runtime,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { errorRules, findingsOf } from '../../../support/findings';
import { describeRule } from '../../../support/workloads';

type Request = Parameters<typeof asking>[0];
const four = (request: Request) => [rayCluster({ workers: { group: { replicas: 4 }, ...asking(request) } })];
const layers = (...all: [string, unknown][]) => JSON.stringify(all.map(([topology, size]) => ({ topology, size })));

test.each<Request>([
  { preferred: 'not a key' },
  { unconstrained: 'yes' },
  { sliceLevel: RACK, sliceSize: '0' },
  { sliceLevel: RACK, sliceSize: 'two' },
  { sliceLevel: RACK, sliceSize: '2147483648' },
  { layers: '[]' },
  { layers: '{' },
  { layers: layers([RACK, '2']) },
  { layers: layers([RACK, 0]) },
  { layers: '[{"topology": "a", "size": 2.0}]' },
  { layers: layers(['a=b', 2]) },
  { layers: layers([RACK, 4], [RACK, 2]) },
  { layers: layers([RACK, 4], [HOST, 3]) },
  { layers: layers(['a', 4], ['b', 4], ['c', 2], ['d', 1]) },
])('%j is invalid', (request) => {
  expect(errorRules(four(request))).toEqual(['invalid-topology-annotation']);
});

test.each<Request>([
  { required: RACK, unconstrained: 'false' },
  { sliceLevel: RACK },
  { sliceSize: '2' },
  { layers: layers([RACK, 2]), sliceLevel: RACK, sliceSize: '2' },
  { group: 'a' },
])('%j conflicts', (request) => {
  expect(errorRules(four(request))).toEqual(['conflicting-topology-annotations']);
});

test.each<Request>([
  { unconstrained: 'T' },
  { unconstrained: 'true', sliceLevel: RACK, sliceSize: '+4' },
  { preferred: RACK, layers: '[{"Topology": "a", "SIZE": 4}, {"topology": "b", "size": 2}]' },
])('%j is accepted', (request) => {
  expect(errorRules(four(request))).toEqual([]);
});

test('layers need their gate', () => {
  const options = { featureGates: { TASMultiLayerTopology: false } };
  expect(errorRules(four({ layers: layers([RACK, 2]) }), options)).toEqual(['invalid-topology-annotation']);
});

test('the first layer cannot be larger than the pod set', () => {
  expect(errorRules(four({ layers: layers([RACK, 8]) }))).toEqual(['slice-larger-than-pod-set']);
});

test("a submitter's template is refused only with its Job", () => {
  const submitterPodTemplate = podTemplate({ pod: { restartPolicy: 'Never' }, ...asking({ sliceSize: '2' }) });
  expect(findingsOf('conflicting-topology-annotations', [rayJob({ spec: { submitterPodTemplate } })])).toMatchObject([
    { severity: 'warning' },
  ]);
});

test('no webhook sees a namespace that Kueue leaves alone', () => {
  const workers = asking({ required: RACK, preferred: RACK });
  expect(errorRules([rayCluster({ metadata: { namespace: 'kube-system' }, workers })])).toEqual([]);
});

test('the webhook sees each pod of a group, though two share a pod set', () => {
  const pods = [groupMember('a', 2), groupMember('b', 2, asking({ required: 'not a key' }))];
  expect(findingsOf('invalid-topology-annotation', pods)).toMatchObject([{ object: { name: 'b' } }]);
});

test.each([
  [
    'conflicting-topology-annotations',
    { sliceSize: '1' },
    '`podset-slice-size` needs `podset-slice-required-topology`',
  ],
  ['invalid-pod-set-group', { required: RACK, group: 'alone' }, 'has 1 member'],
])("%s holds for the templates of a TrainJob's runtime", (rule, request, phrase) => {
  const objects = [runtime([replicatedJob('node', { template: asking(request) })]), trainJob()];
  expect(findingsOf(rule, objects)).toMatchObject([{ message: expect.stringContaining(phrase) }]);
});

const WORKER_ANNOTATIONS = 'spec.workerGroupSpecs[0].template.metadata.annotations';
const pathOf = (name: keyof Request, annotations = WORKER_ANNOTATIONS) =>
  `${annotations}["${TOPOLOGY_ANNOTATIONS[name]}"]`;

const jobs = (replicas: number, parallelism: number, sliceSize: string) =>
  jobSet([
    replicatedJob('workers', {
      fields: { replicas },
      spec: { parallelism, completions: parallelism },
      template: asking({ sliceLevel: RACK, sliceSize }),
    }),
  ]);
const JOB_SLICE = pathOf('sliceSize', 'spec.replicatedJobs[0].template.spec.template.metadata.annotations');

describeRule('slice-larger-than-pod-set', [
  ['a slice for each Job', jobs(2, 2, '2')],
  ['one slice for the only Job', jobs(1, 4, '4')],
  ['a slice over two Jobs', jobs(2, 2, '4'), `?${JOB_SLICE}`],
  ['a slice over Jobs of one pod', jobs(2, 1, '2'), `?${JOB_SLICE}`],
  ['a slice over more Jobs than there are', jobs(2, 2, '8'), JOB_SLICE],
]);

const queued = (request: Request, group = {}) =>
  rayCluster({ metadata: QUEUED, workers: { group, ...asking(request) } });
const level = (length: number) => 'example.com/'.padEnd(length, 'r');

describeRule('overlong-topology-name', [
  ['a level of 63 characters', queued({ required: level(63) })],
  ['a level of 64', queued({ preferred: level(64) }), pathOf('preferred')],
  ['a layer of 64', queued({ layers: layers([level(64), 1]) }), pathOf('layers')],
  ['a level of 64 with no queue', four({ required: level(64) })],
]);

const PAIRS = { sliceLevel: RACK, sliceSize: '2' };

describeRule('unranked-slices', [
  ['replicas of two hosts', queued(PAIRS, { replicas: 2, numOfHosts: 2 }), `?${pathOf('sliceLevel')}`],
  ['replicas of one host', queued(PAIRS, { replicas: 4 })],
  ['replicas that all share the domain', queued({ ...PAIRS, required: RACK }, { replicas: 2, numOfHosts: 2 })],
  ['the Jobs of a JobSet, which have indexes', patched(jobs(2, 2, '2'), { metadata: QUEUED })],
]);

describe('groups', () => {
  const member = (groupName: string, replicas: number, request: Request = { required: RACK }) => ({
    group: { groupName, replicas },
    ...asking({ ...request, group: 'together' }),
  });

  test.each([
    ['has 3 members', [member('a', 1), member('b', 1), member('c', 1)]],
    ['has no leader', [member('a', 2), member('b', 2)]],
    ['ask for different topologies', [member('a', 1), member('b', 2, { preferred: RACK })]],
  ])('one that %s', (phrase, workers) => {
    expect(findingsOf('invalid-pod-set-group', [rayCluster({ workers })])).toMatchObject([
      { message: expect.stringContaining(phrase) },
    ]);
  });

  test('a number is no name', () => {
    const both = asking({ required: RACK, group: '007' });
    expect(new Set(errorRules([rayCluster({ head: both, workers: both })]))).toEqual(
      new Set(['invalid-topology-annotation']),
    );
  });
});

test('layers from fine to coarse are never admitted', () => {
  const workers = { group: { replicas: 2 }, ...asking({ layers: layers([HOST, 2], [RACK, 1]) }) };
  expect(errorRules([...twoRacks(), rayCluster({ metadata: QUEUED, workers })])).toEqual(['misordered-slice-levels']);
});

test('an incomplete slice is only a warning while the queue is out of view', () => {
  const workers = { group: { replicas: 3 }, ...asking({ sliceLevel: RACK, sliceSize: '2' }) };
  expect(findingsOf('incomplete-slice', [rayCluster({ metadata: QUEUED, workers })])).toMatchObject([
    { severity: 'warning' },
  ]);
});

test.each([
  ['in no queue', rayCluster({ workers: asking({ required: RACK }) })],
  ['does not read', rayCluster({ workers: { metadata: { labels: { 'kueue.x-k8s.io/podset-slice-size': '2' } } } })],
  [
    'has no annotation',
    rayCluster({ workers: { metadata: { annotations: { 'kueue.x-k8s.io/podset-require-topology': RACK } } } }),
  ],
])('an annotation is ignored: %s', (phrase, cluster) => {
  expect(findingsOf('ignored-topology-annotation', [cluster])).toMatchObject([
    { message: expect.stringContaining(phrase) },
  ]);
});
