import { type CheckOptions, diff } from '../../../src/scheduling';
import {
  avoiding,
  kueueObject,
  object,
  podTemplate,
  pool,
  QUEUED,
  rayCluster,
  rayCronJob,
  rayJob,
  type RayParts,
  rayService,
} from '../../../src/scheduling/rules/examples';

const IMAGE = { container: { image: 'rayproject/ray:2.56.0-py312' } };
const TOLERATION = { pod: { tolerations: [{ key: 'spot', operator: 'Exists' }] } };
const RECREATE = { upgradeStrategy: { type: 'Recreate' } };
const ELASTIC = { ...QUEUED, annotations: { 'kueue.x-k8s.io/elastic-job': 'true' } };
const GATED = { pod: { schedulingGates: [{ name: 'kueue.x-k8s.io/elastic-job' }] } };
const TWO = { group: { replicas: 2 } };
const MORE = { group: { groupName: 'more' } };
const suspend = (value: boolean) => ({ spec: { suspend: value } });
const labelled = (key: string, value: string) => ({
  metadata: { labels: { ...QUEUED.labels, [`kueue.x-k8s.io/${key}`]: value } },
});

function effects(old: object, next: object, options?: CheckOptions) {
  return diff([old], [next], options)
    .changes.map(({ effect }) => effect)
    .join(' ');
}

type Row = [name: string, old: RayParts, next: RayParts, effects: string];

function table(title: string, make: (parts: RayParts) => object, base: RayParts, rows: Row[]) {
  test.each(rows)(`${title}: %s`, (_, old, next, expected) => {
    expect(effects(make({ ...base, ...old }), make({ ...base, ...next }))).toBe(expected);
  });
}

table('RayCluster', rayCluster, {}, [
  ['replicas', {}, { workers: TWO }, 'in-place'],
  ['image', {}, { workers: IMAGE }, 'future-pods'],
  ['renamed group', {}, { workers: MORE }, 'orphans-pods in-place'],
  ['removed empty group', { workers: [{}, { group: { groupName: 'more', replicas: 0 } }] }, {}, 'in-place'],
  ['suspend', {}, suspend(true), 'suspends'],
  ['resume', suspend(true), { ...suspend(false), workers: IMAGE }, 'resumes'],
  ['suspend removed', suspend(true), {}, 'left-suspended'],
  ['Service type', {}, { head: { group: { serviceType: 'NodePort' } } }, 'never-applied'],
  [
    'defaults and equal quantities',
    {},
    { workers: { group: { numOfHosts: 1 }, limits: { cpu: '1000m', memory: 2 ** 32 } } },
    '',
  ],
  [
    'fewer replicas with autoscaling',
    { spec: { enableInTreeAutoscaling: true }, workers: TWO },
    { spec: { enableInTreeAutoscaling: true } },
    'never-applied',
  ],
  [
    'manager',
    { spec: { managedBy: 'ray.io/kuberay-operator' } },
    { spec: { managedBy: 'kueue.x-k8s.io/multikueue' }, workers: TWO },
    'refused never-applied',
  ],
  ['a new typo', {}, { spec: { rayVerison: '2' } }, 'refused'],
]);

table('Recreate', rayCluster, { spec: RECREATE }, [
  ['image', {}, { workers: IMAGE }, 'recreates-pods'],
  ['removed group', { workers: [{}, MORE] }, {}, 'recreates-pods'],
  ['order', { workers: [{}, MORE] }, { workers: [MORE, {}] }, 'recreates-pods'],
  ['replicas', {}, { workers: TWO }, 'in-place'],
  ['toleration', {}, { workers: TOLERATION }, 'future-pods'],
  ['the same quantity to Go', {}, { workers: { limits: { memory: '4096Mi' } } }, ''],
  ['empty start parameters', {}, { head: { group: { rayStartParams: {} } } }, ''],
  ['another spelling to Go', {}, { workers: { limits: { memory: 2 ** 32 } } }, 'recreates-pods'],
]);

table('RayJob', rayJob, {}, [
  ['command and size', {}, { spec: { entrypoint: 'python b.py' }, workers: TWO }, 'never-applied'],
  ['deadline', {}, { spec: { activeDeadlineSeconds: 60 } }, 'in-place'],
  ['suspend removed', suspend(true), {}, 'resumes'],
]);

table('RayCronJob', rayCronJob, {}, [
  ['both', {}, { spec: { schedule: '0 3 * * *' }, workers: TWO }, 'future-pods in-place'],
]);

table('RayService', rayService, {}, [
  ['Serve', {}, { spec: { serveConfigV2: 'applications: []' } }, 'in-place'],
  ['replicas', {}, { workers: TWO }, 'never-applied'],
  ['toleration', {}, { workers: TOLERATION }, 'never-applied'],
  ['image', {}, { workers: IMAGE }, 'second-cluster'],
  ['appended group, with replicas', {}, { workers: [TWO, MORE] }, 'in-place in-place'],
  ['group put first', {}, { workers: [MORE, {}] }, 'second-cluster'],
  ['no upgrades', {}, { spec: { upgradeStrategy: { type: 'None' } }, workers: IMAGE }, 'never-applied in-place'],
  ['queued', { metadata: QUEUED }, { metadata: QUEUED, workers: IMAGE }, 'requeues second-cluster'],
]);

table('queued', rayCluster, { metadata: QUEUED }, [
  ['replicas', {}, { workers: TWO }, 'requeues'],
  ['toleration', {}, { workers: TOLERATION }, 'future-pods'],
  ['toleration with a requeue', {}, { workers: { ...TWO, ...TOLERATION } }, 'requeues never-applied'],
  ['queue', {}, labelled('queue-name', 'other'), 'refused'],
  ['queue while suspended', suspend(true), { ...labelled('queue-name', 'other'), ...suspend(true) }, 'requeues'],
  ['priority added', {}, labelled('priority-class', 'high'), 'refused'],
  ['priority changed', labelled('priority-class', 'low'), labelled('priority-class', 'high'), 'in-place'],
  ['made elastic', {}, { metadata: ELASTIC }, 'refused'],
  ['elastic replicas', { metadata: ELASTIC }, { metadata: ELASTIC, workers: { ...TWO, ...GATED } }, 'in-place'],
  ['elastic with no gate in the file', { metadata: ELASTIC }, { metadata: ELASTIC, workers: TWO }, 'refused'],
  ['suspend', {}, suspend(true), 'recreates-pods'],
]);

test('tolerations count as a change of a RayService before KubeRay 1.5.2', () => {
  const update = [rayService(), rayService({ workers: TOLERATION })] as const;
  expect(effects(...update, { kuberayVersion: '1.5.1' })).toBe('second-cluster');
  expect(effects(...update, { kuberayVersion: '1.5.2' })).toBe('never-applied');
});

test.each([
  ['fits', [pool('p', { maxNodes: 2 })], {}],
  ['never', [pool('p', { maxNodes: 1 })], {}],
  ['unknown', [], {}],
  ['unknown', [pool('p', { maxNodes: 2 })], avoiding('kubernetes.io/hostname')],
])('room for a second cluster: %s', (room, pools, pod) => {
  const service = (cpu: string) => rayService({ workers: { limits: { cpu }, pod } });
  expect(diff([service('6')], [...pools, service('2')]).changes).toMatchObject([{ effect: 'second-cluster', room }]);
});

const job = (spec: object, parts = {}) =>
  object('batch/v1', 'Job', 'j', {
    spec: { template: podTemplate({ ...parts, pod: { restartPolicy: 'Never' } }), ...spec },
  });
const jobSet = (spec: object, completionMode?: string) => {
  const template = { spec: { completionMode, template: podTemplate({ pod: { restartPolicy: 'Never' } }) } };
  return object('jobset.x-k8s.io/v1alpha2', 'JobSet', 's', {
    spec: { replicatedJobs: [{ name: 'a', template }], ...spec },
  });
};
const flavor = (a: string, spec = {}) => kueueObject('ResourceFlavor', 'f', { nodeLabels: { a }, ...spec });
const deployment = (parts = {}) => {
  const template = podTemplate({ metadata: { labels: { a: 'b' } }, ...parts });
  return object('apps/v1', 'Deployment', 'd', { spec: { selector: { matchLabels: { a: 'b' } }, template } });
};

test.each([
  [
    kueueObject('LocalQueue', 'q', { clusterQueue: 'a' }),
    kueueObject('LocalQueue', 'q', { clusterQueue: 'b' }),
    'refused',
  ],
  [flavor('b'), flavor('c'), 'future-pods'],
  [flavor('b', { topologyName: 't' }), flavor('c', { topologyName: 't' }), 'refused'],
  [job({}), job({}, IMAGE), 'refused'],
  [job({}), job({ parallelism: 2 }), 'in-place'],
  [job({}), job({ completionMode: 'NonIndexed', completions: 1 }), ''],
  [jobSet({}), jobSet({ suspend: true }), 'refused'],
  [jobSet({}), jobSet({ suspend: true }, 'Indexed'), 'suspends'],
  [jobSet({}), jobSet({ successPolicy: { operator: 'Any' } }, 'Indexed'), 'refused'],
  [deployment(), deployment(IMAGE), 'rolls-pods'],
  [object('a.io/v1', 'Secret', 's', { type: 'a' }), object('a.io/v1', 'Secret', 's', { type: 'b' }), 'unknown'],
])('other kinds: %#', (old, next, expected) => expect(effects(old, next)).toBe(expected));

test('objects are matched by group, kind, namespace and name, and pools are not compared', () => {
  const named = (name: string, namespace?: string) => rayCluster({ metadata: { name, namespace } });
  const { changes, unchanged } = diff([named('a'), named('b')], [named('a', 'default'), named('b', 'ml'), pool('p')]);
  expect(changes.map(({ effect, object }) => [effect, object.namespace])).toEqual([
    ['created', 'ml'],
    ['deleted', undefined],
  ]);
  expect(unchanged).toBe(1);
});

test('a field has its path, and its values', () => {
  expect(diff([rayCluster()], [rayCluster({ workers: [MORE, TWO] })]).changes.flatMap(({ fields }) => fields)).toEqual([
    { path: 'spec.workerGroupSpecs[0]', action: 'added', after: 'more' },
    { path: 'spec.workerGroupSpecs[1].replicas', action: 'changed', before: '1', after: '2' },
  ]);
});

test('no value that may be a secret is told', () => {
  const holding = (secret: string) => [
    object('v1', 'Secret', 's', { stringData: { name: secret, list: [{ name: secret }] } }),
    rayJob({
      metadata: { annotations: { name: secret } },
      spec: { entrypoint: `run ${secret}`, runtimeEnvYAML: `env_vars: {A: ${secret}}`, metadata: { name: secret } },
      head: {
        group: { rayStartParams: { 'redis-password': secret } },
        container: {
          args: [secret],
          env: [{ name: 'A', value: secret }, ...(secret.endsWith('2') ? [{ name: 'B', value: secret }] : [])],
        },
      },
    }),
  ];
  const { changes } = diff(holding('hunter1'), holding('hunter2'));
  expect(changes.flatMap(({ fields }) => fields).length).toBeGreaterThan(8);
  expect(JSON.stringify(changes)).not.toContain('hunter');
});

test('it does not throw on content', () => {
  const broken = (replicas: unknown) => [null, 7, rayCluster({ workers: { group: { replicas } } })];
  expect(diff(broken([1]), broken([2])).changes.map(({ effect }) => effect)).toEqual(['unknown']);
});
