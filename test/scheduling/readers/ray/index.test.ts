import type { CheckOptions } from '../../../../src/scheduling';
import { analyze } from '../../../../src/scheduling/analysis';
import { workloadsOf } from '../../../../src/scheduling/readers';
import {
  podTemplate,
  pool,
  QUEUED,
  rayCluster,
  rayCronJob,
  rayJob,
  rayService,
} from '../../../../src/scheduling/rules/examples';
import { checked } from '../../../support/findings';
import { AUTOSCALING, gate, on, params, ports, SELECTED, V2 } from '../../rules/kuberay/support';

const read = (object: object, options: CheckOptions = {}) => workloadsOf(analyze([object], options).scope)[0]!;
const pods = (object: object, options?: CheckOptions) =>
  read(object, options).podSets.map(({ template }) => template.value.spec!);
const names = (items: readonly { name?: string }[] = []) => items.map(({ name }) => name);

test.each([
  [{ replicas: 3, numOfHosts: 2 }, 6, 6],
  [{ replicas: undefined, minReplicas: 2 }, 2, 0],
  [{ replicas: 9, maxReplicas: 4 }, 4, 9],
  [{ replicas: 2, suspend: true }, 0, 2],
  [{ replicas: 2, numOfHosts: 0 }, 0, 2],
])('%j runs %i pods, and Kueue counts %i', (group, built, counted) => {
  const { podSets, queueing } = read(rayCluster({ workers: { group } }));
  expect([podSets[1]?.count, queueing?.podSets[1]?.count, podSets[1]?.maxCount]).toEqual([built, counted, undefined]);
});

test('zero hosts count as one under a parent', () => {
  expect(read(rayService({ workers: { group: { numOfHosts: 0 } } })).podSets[1]?.count).toBe(1);
});

test('autoscaling bounds the workers and adds a container to the head', () => {
  const workers = [{ group: { maxReplicas: 3, numOfHosts: 2 } }, { group: { groupName: 'open' } }];
  const cluster = rayCluster({ cluster: V2, workers });
  expect(read(cluster).podSets.map(({ maxCount }) => maxCount)).toEqual([undefined, 6, Infinity]);
  const [head, worker] = pods(cluster);
  expect(head?.containers[1]).toMatchObject({
    name: 'autoscaler',
    resources: { requests: { cpu: '500m', memory: '512Mi' } },
  });
  expect(names(head?.volumes)).toEqual(['shared-mem', 'ray-logs']);
  expect([head?.restartPolicy, worker?.restartPolicy]).toEqual(['Never', 'Never']);
});

test("the autoscaler's own resources replace the defaults whole", () => {
  const resources = { limits: { cpu: '2' } };
  const [head] = pods(rayCluster({ cluster: { ...AUTOSCALING, autoscalerOptions: { resources } } }));
  expect(head?.containers[1]?.resources).toEqual(resources);
});

test('workers wait for the GCS, which Kueue does not count', () => {
  const { podSets, queueing } = read(
    rayCluster({ cluster: { tlsOptions: { enabled: true } }, workers: { group: { groupName: 'GPU' } } }),
    gate('RayClusterMTLS'),
  );
  expect(names(podSets[1]?.template.value.spec?.initContainers)).toEqual(['wait-gcs-ready', 'wait-for-tls-ip-san']);
  expect(queueing?.podSets[1]?.name).toBe('gpu');
  expect(queueing?.podSets[1]?.template.value.spec?.initContainers).toBeUndefined();
});

test('the metrics port and shared memory are added unless they are there', () => {
  const [head, worker] = pods(
    rayCluster({ workers: { ...ports({ metrics: 9090 }), ...params({ 'plasma-directory': '/tmp' }) } }),
  );
  expect([head, worker].map((pod) => pod?.containers[0]?.ports?.map((port) => port.containerPort))).toEqual([
    [8080],
    [9090],
  ]);
  expect(head?.volumes).toEqual([{ name: 'shared-mem', emptyDir: { medium: 'Memory', sizeLimit: '4Gi' } }]);
  expect(worker?.volumes).toEqual([]);
  expect(names(pods(rayCluster({ head: params({ 'plasma-directory': '/tmp' }) }), on('1.5'))[0]?.volumes)).toEqual([
    'shared-mem',
  ]);
});

test("group labels win over the template's, and the operator's over both", () => {
  const workers = { metadata: { labels: { tier: 'a', 'ray.io/cluster': 'other' } }, group: { labels: { tier: 'b' } } };
  expect(read(rayCluster({ workers })).podSets[1]?.template.value.metadata?.labels).toMatchObject({
    tier: 'b',
    'ray.io/cluster': 'demo',
    'ray.io/group': 'workers',
  });
});

test.each([
  ['K8sJobMode', ['head', 'workers', 'submitter'], ['ray']],
  ['SidecarMode', ['head', 'workers'], ['ray', 'ray-job-submitter']],
  ['HTTPMode', ['head', 'workers'], ['ray']],
])('%s has its submitter in both views', (submissionMode, sets, containers) => {
  const { podSets, queueing } = read(rayJob({ spec: { submissionMode } }));
  for (const view of [podSets, queueing!.podSets]) {
    expect(names(view)).toEqual(sets);
    expect(names(view[0]?.template.value.spec?.containers)).toEqual(containers);
  }
});

test('a job on a selected cluster has only its submitter, and no queue', () => {
  const job = rayJob({ spec: { ...SELECTED, submitterPodTemplate: podTemplate({ pod: { restartPolicy: 'Never' } }) } });
  expect(pods(job).map(({ containers }) => names(containers))).toEqual([['main']]);
  expect(read(job).queueing).toBeUndefined();
});

test('under fault tolerance Kueue charges a head with only limits the cleanup Job', () => {
  const { queueing } = read(rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } } }));
  expect(queueing?.podSets[0]?.template.value.spec?.containers[0]?.resources?.requests).toEqual({
    cpu: '200m',
    memory: '256Mi',
  });
});

test("the runs of a cron job do not carry its queue's label", () => {
  expect(read(rayCronJob({ metadata: QUEUED })).queueing?.metadata.value).toEqual({});
});

test.each([
  ['MultiKueue', { spec: { managedBy: 'kueue.x-k8s.io/multikueue' } }],
  ['batch scheduler', { metadata: { labels: { 'volcano.sh/queue-name': 'a' } } }],
])('what goes to a %s is not placed here', (reason, parts) => {
  const { workloads, diagnostics } = checked([
    pool('cpu'),
    rayCluster({ ...parts, workers: { limits: { cpu: '64' } } }),
  ]);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(workloads[0]).toMatchObject({
    verdict: 'unknown',
    unchecked: expect.arrayContaining([expect.stringContaining(reason)]),
  });
});

test("an affinity on a worker's index is not judged, where the operator sets that label", () => {
  const labelSelector = { matchExpressions: [{ key: 'ray.io/worker-group-replica-index', operator: 'Exists' }] };
  const terms = [{ topologyKey: 'kubernetes.io/hostname', labelSelector }];
  const pod = { affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: terms } } };
  const { diagnostics, workloads } = checked([rayCluster({ workers: { pod } }), pool('cpu')]);
  expect(diagnostics).toEqual([]);
  expect(workloads[0]).toMatchObject({ verdict: 'unknown', unchecked: [expect.stringContaining('replica-index')] });
});

test.each([
  [[], ['shared-mem', 'ray-logs']],
  [[{ name: 'own', mountPath: '/tmp/ray' }], ['shared-mem']],
])('an autoscaler with the mounts %j brings the volumes %j', (volumeMounts, expected) => {
  const head = {
    pod: { volumes: [{ name: 'own', emptyDir: {} }] },
    container: { volumeMounts: [{ name: 'own', mountPath: '/tmp/ray' }] },
  };
  const [pod] = pods(rayCluster({ head, cluster: { ...AUTOSCALING, autoscalerOptions: { volumeMounts } } }));
  expect(names(pod!.volumes)).toEqual(['own', ...expected]);
});

test('the token volume is there for a mount that the user has written', () => {
  const workers = { container: { volumeMounts: [{ name: 'ray-token', mountPath: '/token' }] } };
  const [, pod] = pods(rayCluster({ workers, cluster: { authOptions: { mode: 'token', enableK8sTokenAuth: true } } }));
  expect(names(pod!.volumes)).toEqual(['ray-token', 'shared-mem']);
  expect(names(pod!.containers[0]!.volumeMounts)).toEqual(['ray-token', 'shared-mem']);
});
