import { status } from '../../../src/scheduling';
import {
  kueueObject,
  node,
  object,
  patched,
  queue,
  QUEUED,
  rayCluster,
  rayCronJob,
  rayJob,
  rayService,
} from '../../../src/scheduling/rules/examples';
import {
  conditions,
  event,
  HEAD_SERVICE,
  kueueWorkload,
  ownedBy,
  pod,
  READY,
  UNSCHEDULABLE,
  waitingOn,
} from '../../support/live';

const first = (objects: object[], options = {}) => status(objects, options).workloads[0]!;
const withWorker = (state: object, parts = {}) => [rayCluster(), pod('head'), pod('w', state, parts)];
const having = (base: any, state: object, metadata = {}) => patched(base, { status: state, metadata });
const child = (kind: string) => [
  rayCluster({ metadata: { name: 'c', ...ownedBy(kind) } }),
  ...['head', 'w'].map((name) => pod(name, READY, { cluster: 'c' })),
];
const job = (jobDeploymentStatus: string, rest = {}) => [
  having(rayJob(), { jobDeploymentStatus, ...rest }),
  ...child('RayJob'),
];
const service = (state: object) => [having(rayService(), state), ...child('RayService')];
const held = rayCluster({ metadata: QUEUED, spec: { suspend: true } });
const PENDING = conditions(['QuotaReserved', 'False', 'Pending', 'insufficient unused quota']);
const refusal = event('InvalidRayClusterSpec', 'bad spec', { resourceVersion: '1', uid: 'u' });

test.each<[string, object[], string?]>([
  ['ready reached', withWorker(READY)],
  ['creating waiting', [rayCluster(), pod('head')], '1 pod'],
  [
    'creating waiting',
    [having(rayCluster(), conditions(['ReplicaFailure', 'True', '', 'exceeded quota']))],
    'exceeded quota',
  ],
  ['running waiting', withWorker({ phase: 'Running' })],
  ['pods-pending waiting', withWorker(waitingOn('CreateContainerConfigError', { message: 'no secret' })), 'no secret'],
  ['pods-pending waiting', withWorker({}, { spec: { schedulingGates: [{ name: 'a.io/b' }] } }), 'a.io/b'],
  ['queued waiting', withWorker({}, { spec: { schedulingGates: [{ name: 'kueue.x-k8s.io/elastic-job' }] } })],
  ['unschedulable waiting', withWorker(UNSCHEDULABLE), '0/1 nodes'],
  ['image-pull-error waiting', withWorker(waitingOn('ErrImagePull', { message: 'i/o timeout' }))],
  ['image-pull-error stuck', withWorker(waitingOn('ErrImagePull', { message: 'manifest unknown' }))],
  [
    'image-pull-error stuck',
    [
      ...withWorker(waitingOn('ImagePullBackOff')),
      event('Failed', 'Failed to pull: not found', { kind: 'Pod', name: 'w' }),
    ],
  ],
  ['crash-loop waiting', withWorker(waitingOn('CrashLoopBackOff', { restartCount: 1 }))],
  ['crash-loop stuck', withWorker(waitingOn('CrashLoopBackOff', { restartCount: 9, list: 'initContainerStatuses' }))],
  ['queued waiting', [held, kueueWorkload(PENDING)], 'insufficient unused quota'],
  ['queued waiting', [held]],
  [
    'queued waiting',
    [
      held,
      kueueWorkload({
        ...conditions(['QuotaReserved', 'True']),
        admissionChecks: [{ name: 'gpus', state: 'Pending' }],
      }),
    ],
    'gpus',
  ],
  ['creating waiting', [held, kueueWorkload(conditions(['Admitted', 'True']))]],
  ['suspended stuck', [held, kueueWorkload({}, { active: false })], 'deactivated'],
  ['suspending waiting', [rayCluster({ spec: { suspend: true } }), pod('head')]],
  ['suspended stuck', [rayCluster({ spec: { suspend: true } })]],
  ['suspended stuck', [having(rayCluster(), conditions(['RayClusterSuspended', 'True']))], 'suspend: false'],
  ['failed-validation stuck', [rayCluster(), refusal], 'bad spec'],
  ['creating waiting', [rayCluster({ metadata: { generation: 2, resourceVersion: '2' } }), refusal]],
  ['creating waiting', [rayCluster({ metadata: { uid: 'another' } }), refusal]],
  ['deleting stuck', [rayCluster({ metadata: { deletionTimestamp: '2026-01-01T00:00:00Z' } })]],
  ['failed-validation stuck', job('ValidationFailed', { message: 'bad job' }), 'bad job'],
  ['running waiting', job('Running', { jobStatus: 'RUNNING' })],
  ['complete reached', job('Complete', { jobStatus: 'SUCCEEDED' })],
  ['failed stuck', job('Complete', { jobStatus: 'STOPPED' })],
  ['failed stuck', job('Failed', { reason: 'AppFailed' }), 'AppFailed'],
  ['ready reached', service(conditions(['Ready', 'True']))],
  ['upgrading waiting', service(conditions(['Ready', 'True'], ['UpgradeInProgress', 'True']))],
  ['failed-validation stuck', service(conditions(['Ready', 'False', 'ValidationFailed']))],
  ['failed stuck', service({ pendingServiceStatus: { applicationStatuses: { a: { status: 'DEPLOY_FAILED' } } } })],
  [
    'running waiting',
    [
      having(rayService(), conditions(['Ready', 'False', 'ValidationFailed']), { generation: 2 }),
      ...child('RayService'),
    ],
  ],
  ['ready reached', [having(rayCluster(), conditions(['HeadPodReady', 'True'], ['RayClusterProvisioned', 'True']))]],
  ['suspended waiting', [having(rayJob(), { jobDeploymentStatus: 'Suspended' })]],
  ['scheduled reached', [rayCronJob()]],
])('%s (%#)', (expected, objects, words = '') => {
  const { state, outlook, message, notes } = first(objects);
  expect(`${state} ${outlook}`).toBe(expected);
  expect([message, ...notes].join()).toContain(words);
});

test('the worst pod wins in any order, whatever the operator last said', () => {
  const pods = [
    pod('head', UNSCHEDULABLE),
    pod('a', waitingOn('ErrImagePull')),
    pod('b', waitingOn('CrashLoopBackOff')),
  ];
  const cluster = having(rayCluster(), { state: 'ready' });
  expect([pods, [...pods].reverse()].map((each) => first([cluster, ...each]).state)).toEqual([
    'crash-loop',
    'crash-loop',
  ]);
});

test('pods of another namespace, and those on their way out, do not count', () => {
  const strays = [{ namespace: 'other' }, { deletionTimestamp: 'now' }].map((metadata) =>
    pod('x', UNSCHEDULABLE, { metadata }),
  );
  expect(first([...withWorker(READY), ...strays]).state).toBe('ready');
});

test('a crash is traced to the start command', () => {
  const cluster = rayCluster({ workers: { group: { rayStartParams: { 'num-cpu': '1' } } } });
  expect(first([cluster, pod('head'), pod('w', waitingOn('CrashLoopBackOff'))])).toMatchObject({
    state: 'crash-loop',
    diagnostics: [{ rule: 'unknown-start-flag' }],
  });
});

test('a job that is never submitted is traced to its ports', () => {
  const job = (ports?: object[]) => ({
    ...rayJob({ head: { container: { ports } } }),
    status: { jobDeploymentStatus: 'Initializing', rayClusterName: 'demo' },
  });
  expect(first([job([{ name: 'gcs', containerPort: 6379 }]), ...withWorker(READY)])).toMatchObject({
    state: 'creating',
    diagnostics: [{ rule: 'missing-dashboard-port' }],
  });
  expect(first([job(), ...withWorker(READY)]).diagnostics).toEqual([]);
});

test('a wait is hopeless only where the diagnosis is a proof', () => {
  const objects = [rayCluster({ workers: { limits: { cpu: '9' } } }), pod('head'), pod('w', UNSCHEDULABLE), node('n')];
  expect(first(objects)).toMatchObject({ outlook: 'stuck', diagnostics: [{ rule: 'oversized-pod' }] });
  expect(first(objects, { partialInventory: true })).toMatchObject({
    outlook: 'waiting',
    diagnostics: [{ severity: 'warning' }],
  });
  const small = [...queue({ f: { cpu: 1, memory: '9Gi' } }), kueueObject('ResourceFlavor', 'f')];
  expect(first([held, kueueWorkload(PENDING), ...small])).toMatchObject({
    outlook: 'stuck',
    diagnostics: [{ rule: 'insufficient-quota' }],
  });
});

test('groups and endpoints', () => {
  const hostile = object('v1', 'Service', 'a; rm', {
    metadata: ownedBy('RayCluster'),
    spec: { ports: [{ port: 22 }] },
  });
  const { groups, endpoints } = first([
    rayCluster({ workers: { group: { minReplicas: 2, numOfHosts: 2 } } }),
    pod('w'),
    HEAD_SERVICE,
    hostile,
  ]);
  expect(groups[1]).toEqual({ cluster: 'demo', name: 'workers', desired: 4, created: 1, ready: 1 });
  expect(endpoints.map(({ portForward }) => portForward)).toEqual([
    'kubectl port-forward -n default service/demo-head-svc 8265:8265',
    "kubectl port-forward -n default 'service/a; rm' 8022:22",
  ]);
});

test("a job's log stays out, and malformed objects do not throw", () => {
  expect(JSON.stringify(first(job('Failed', { message: 'exit 1, logs:\nhunter2' })))).not.toContain('hunter2');
  const odd = object('ray.io/v1', 'RayCluster', 'demo', {
    spec: { workerGroupSpecs: [null, 3] },
    status: { conditions: 'x' },
  });
  expect(status([null, 1, odd, pod('w', { containerStatuses: [null] })]).workloads).toHaveLength(1);
});
