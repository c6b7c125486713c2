import { PodGroup, QueuedPod } from '../../../src';
import { refusal, rulesBrokenBy, specOf } from '../../support/constructs';
import { racks } from '../../support/racks';

test('a queued pod is labelled, placed and runs once', () => {
  const { chart, shared, wholeHost, fit } = racks();
  const envFrom = [{ secretRef: { name: 'keys' } }];
  const pod = new QueuedPod(chart, 'report', { ...shared, ...wholeHost, envFrom, labels: { team: 'a' } });
  expect(pod.apiObject.toJson().metadata.labels).toEqual({ team: 'a', 'kueue.x-k8s.io/queue-name': 'research' });
  expect(specOf(pod)).toMatchObject({
    restartPolicy: 'Never',
    nodeSelector: { pool: 'a100' },
    containers: [{ envFrom }],
  });
  fit();
});

test("a group's name and total are derived", () => {
  const { chart, shared, wholeHost, fit } = racks();
  const roles = { driver: { pool: wholeHost.pool, gpus: 1 }, worker: { ...wholeHost, replicas: 2 } };
  const group = new PodGroup(chart, 'solver', { ...shared, roles, retriableInGroup: false });
  const metadata = group.apiObjects.map((pod) => pod.toJson().metadata);
  expect(metadata.map(({ name }) => name)).toEqual(['solver-driver-0', 'solver-worker-0', 'solver-worker-1']);
  for (const { labels, annotations } of metadata) {
    expect(labels['kueue.x-k8s.io/pod-group-name']).toBe('solver');
    expect(annotations).toEqual({
      'kueue.x-k8s.io/pod-group-total-count': '3',
      'kueue.x-k8s.io/retriable-in-group': 'false',
    });
  }
  expect(fit().podSets).toHaveLength(2);
});

test('a group is admitted whole', () => {
  const { app, chart, shared, wholeHost } = racks();
  new PodGroup(chart, 'solver', { ...shared, roles: { worker: { ...wholeHost, replicas: 9 } } });
  expect(rulesBrokenBy(app)).toEqual(['insufficient-quota']);
});

test.each([
  ['where Kueue queues nothing', { namespace: 'kube-system' }],
  ['the group makes it `1`', { roles: { a: { annotations: { 'kueue.x-k8s.io/pod-group-total-count': '2' } } } }],
  ['use a `JobSet`', { roles: { a: { replicas: 2147483647 } } }],
  ['`queue` is required', { queue: undefined as never }],
])('a group is refused: %s', (phrase, props) => {
  const { chart, shared } = racks();
  expect(refusal(() => new PodGroup(chart, 'solver', { ...shared, roles: { a: {} }, ...props })).message).toContain(
    phrase,
  );
});
