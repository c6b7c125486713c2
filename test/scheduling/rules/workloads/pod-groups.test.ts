import { kueueObject, QUEUED } from '../../../../src/scheduling/rules/examples';
import { groupMember, job, pod } from '../../../../src/scheduling/rules/workloads/examples';
import { checked } from '../../../support/findings';
import { describeRule } from '../../../support/workloads';

const labels = (key: string, value: string | undefined) => ({
  metadata: { labels: { [`kueue.x-k8s.io/${key}`]: value } },
});
const label = (key: string) => `metadata.labels["kueue.x-k8s.io/${key}"]`;
const COUNT = 'metadata.annotations["kueue.x-k8s.io/pod-group-total-count"]';

describeRule('invalid-pod-group-member', [
  ['a count with no name', groupMember('a', 1, labels('pod-group-name', undefined)), COUNT],
  ...['0', 'two', ''].map((total) => [`a count of "${total}"`, groupMember('a', total), COUNT] as const),
  ['a malformed name', groupMember('a', 1, labels('pod-group-name', 'My_Group')), label('pod-group-name')],
  [
    'another prebuilt Workload',
    groupMember('a', 1, labels('prebuilt-workload-name', 'other')),
    label('prebuilt-workload-name'),
  ],
  ['its own prebuilt Workload', groupMember('a', 1, labels('prebuilt-workload-name', 'demo'))],
  ['a pod marked as unmanaged', pod('a', labels('managed', 'false')), label('managed')],
  ['that mark where Kueue overwrites it', groupMember('a', 1, labels('managed', 'false'))],
  [
    'a template with a name and no count',
    job({ template: labels('pod-group-name', 'demo') }),
    `spec.template.${label('pod-group-name')}`,
  ],
  ['anything in kube-system', groupMember('a', 0, { metadata: { namespace: 'kube-system' } })],
]);

const FAST = { metadata: { annotations: { 'kueue.x-k8s.io/pod-group-fast-admission': 'true' } } };
const BIG = { limits: { cpu: '4' } };
const unlabelled = groupMember('b', 2, labels('queue-name', undefined));

describeRule('inconsistent-pod-group', [
  ['two queues', [groupMember('a', 2), groupMember('b', 2, labels('queue-name', 'other'))], label('queue-name')],
  ['a pod with no queue', [groupMember('a', 2), unlabelled], label('queue-name')],
  [
    'a pod that falls to the same default queue',
    [
      groupMember('a', 2, labels('queue-name', 'default')),
      unlabelled,
      kueueObject('LocalQueue', 'default', { clusterQueue: 'main' }),
    ],
  ],
  ['fast admission of one shape', [groupMember('a', 2, FAST), groupMember('b', 2, FAST)]],
  ['fast admission of two shapes', [groupMember('a', 2, FAST), groupMember('b', 2, { ...FAST, ...BIG })], 'spec'],
  ['two shapes, one of them fast', [groupMember('a', 2), groupMember('b', 2, { ...FAST, ...BIG })], '?spec'],
  ['one count spelt in two ways', [groupMember('a', 2), groupMember('b', '02')]],
  [
    'an index beyond the group',
    groupMember('a', 1, labels('pod-group-pod-index', '1')),
    `?${label('pod-group-pod-index')}`,
  ],
]);

test('a group that disagrees never runs', () => {
  expect(checked([groupMember('a', 2), groupMember('b', 3)]).workloads.map(({ verdict }) => verdict)).toEqual([
    'never',
  ]);
});

describeRule('incomplete-pod-group', [
  ['one of two', groupMember('a', 2), `?${COUNT}`],
  ['fast admission', groupMember('a', 2, FAST)],
  ['a member that has a fault of its own', [groupMember('a', 2), groupMember('b', 0)]],
  ['a member that has finished', [groupMember('a', 2), { ...groupMember('b', 2), status: { phase: 'Succeeded' } }]],
]);

describeRule('extra-group-pod', [['three for one', ['a', 'b', 'c'].map((name) => groupMember(name, 1)), `?${COUNT}`]]);

describeRule('unmanaged-namespace', [
  ['a queued pod', pod('a', { metadata: { ...QUEUED, namespace: 'kueue-system' } }), `?${label('queue-name')}`],
  ['a Job with no queue', job({ metadata: { namespace: 'kube-system' } })],
]);
