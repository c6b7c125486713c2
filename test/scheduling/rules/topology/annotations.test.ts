import { HOSTNAME_LABEL as HOST } from '../../../../src/scheduling/model/labels';
import { QUEUED, rayCluster, rayJob, podTemplate } from '../../../../src/scheduling/rules/examples';
import { asking, RACK, twoRacks } from '../../../../src/scheduling/rules/topology/examples';
import { errorRules, findingsOf } from '../../../support/findings';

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

test("the webhook passes over a submitter's template", () => {
  const submitterPodTemplate = podTemplate({ pod: { restartPolicy: 'Never' }, ...asking({ sliceSize: '2' }) });
  expect(errorRules([rayJob({ spec: { submitterPodTemplate } })])).toEqual([]);
});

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
