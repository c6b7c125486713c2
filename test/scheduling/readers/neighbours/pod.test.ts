import { groupMember, pod } from '../../../../src/scheduling/rules/workloads/examples';
import { checked } from '../../../support/findings';
import { sizesOf, workloadIn } from '../../../support/workloads';

const BIG = { limits: { cpu: '4' } };

test.each([
  [undefined, false],
  ['Never', true],
])('a pod with restartPolicy %s finishes: %s', (restartPolicy, finishes) => {
  const workload = workloadIn(pod('a', { pod: { restartPolicy } }));
  expect([workload.finishes, ...sizesOf(workload.podSets)]).toEqual([finishes, 'main 1']);
});

test('a group has a pod set for each shape, however its quantities are spelt', () => {
  const alike = { limits: { cpu: '4000m' }, container: { image: 'other' }, pod: { tolerations: [] } };
  const { queueing, members } = workloadIn(groupMember('a', 3), groupMember('b', 3, BIG), groupMember('c', 3, alike));
  expect(sizesOf(queueing?.podSets)).toEqual(['a 1', 'b 2']);
  expect(members?.map(({ name }) => name)).toEqual(['b', 'c']);
});

test('a pod set has a valid name even if its first pod has none', () => {
  expect(sizesOf(workloadIn(groupMember('a.b', 1)).podSets)).toEqual(['shape-1 1']);
});

test('extra pods are not counted, whichever they are', () => {
  expect(sizesOf(workloadIn(groupMember('a', 1), groupMember('b', 1)).podSets)).toEqual(['a 1']);
  const { queueing, unchecked } = workloadIn(groupMember('a', 2, BIG), groupMember('b', 2), groupMember('c', 2));
  expect([sizesOf(queueing?.podSets), unchecked]).toEqual([['b 1'], [expect.stringContaining('extra pods')]]);
});

test('missing pods leave the verdict open', () => {
  expect(workloadIn(groupMember('a', 3)).unchecked).toEqual([expect.stringContaining('1 of the 3 pods')]);
});

test('fast admission takes the first shape for all', () => {
  const metadata = { annotations: { 'kueue.x-k8s.io/pod-group-fast-admission': 'true' } };
  const { queueing, unchecked } = workloadIn(groupMember('a', 5, { metadata }));
  expect([...sizesOf(queueing?.podSets), unchecked]).toEqual(['a 5', []]);
});

test.each([
  ['in another namespace', { namespace: 'other' }, {}],
  ['named otherwise by an annotation', { annotations: { 'kueue.x-k8s.io/pod-group-name': 'other' } }, {}],
  ['with no queue', ...[0, 1].map(() => ({ labels: { 'kueue.x-k8s.io/queue-name': undefined } }))],
])('a pod %s is not of the group', (_, first, second) => {
  const { workloads } = checked([groupMember('a', 2, { metadata: first }), groupMember('b', 2, { metadata: second })]);
  expect(workloads).toHaveLength(2);
});
