import { MULTIKUEUE_CONTROLLER, PROVISIONING_CONTROLLER } from '../../../src/scheduling/kueue/cluster-queue';
import { QUEUE_LABEL } from '../../../src/scheduling/kueue/queue-name';
import { placeholder } from '../../../src/scheduling/model/unresolved';
import { kueueObject, object, patched, queue, QUEUED, rayCluster } from '../../../src/scheduling/rules/examples';
import {
  admissionCheck,
  checkedBy,
  clusterQueue,
  flavor,
  queuedCluster,
  QUOTA,
  resourceGroup,
  standardQueue,
} from '../../../src/scheduling/rules/kueue/examples';
import { checked, errorRules, errorsOf, findingsOf } from '../../support/findings';
import { admit } from './support';

const inQueue = (name: string, metadata = {}) =>
  rayCluster({ metadata: { labels: { [QUEUE_LABEL]: name }, ...metadata } });
const defaultQueue = (namespace = 'default') =>
  patched(kueueObject('LocalQueue', 'default', { clusterQueue: 'main' }), { metadata: { namespace } });

describe('which queue', () => {
  const owner = { apiVersion: 'ray.io/v1', kind: 'RayJob', name: 'job', uid: '1', controller: true };
  test.each([
    ['no label', [...standardQueue(), rayCluster()], 'unqueued'],
    ['a default queue', [...standardQueue(), defaultQueue(), rayCluster()], 'admitted'],
    ["another namespace's default queue", [...standardQueue(), defaultQueue('ml'), rayCluster()], 'unqueued'],
    ['an exempt namespace', [...standardQueue(), inQueue('nowhere', { namespace: 'kube-system' })], 'unqueued'],
    ['no LocalQueue in view', [clusterQueue({}), queuedCluster()], 'unknown'],
    ['an unresolved name', [...standardQueue(), inQueue(placeholder(1))], 'unknown'],
    ['the child of a job', [...standardQueue(), inQueue('team', { ownerReferences: [owner] })], 'unknown'],
    ['a label on the pods alone', [...standardQueue(), rayCluster({ workers: { metadata: QUEUED } })], 'unknown'],
    [
      'a prebuilt Workload',
      [...standardQueue(), inQueue('team', { annotations: { 'kueue.x-k8s.io/prebuilt-workload-name': 'w' } })],
      'unknown',
    ],
  ])('%s', (_, objects, status) => {
    expect(admit(objects).status).toBe(status);
    expect(errorRules(objects)).toEqual([]);
  });

  test.each([
    [inQueue('taem'), { help: 'did you mean `team`?' }],
    [
      inQueue('main'),
      { notes: [expect.stringContaining("a ClusterQueue's name")], help: expect.stringContaining('use `team`') },
    ],
    [inQueue('team', { namespace: 'ml' }), { notes: [expect.stringContaining('there is one in `default`')] }],
  ])('a missing LocalQueue names the likely slip', (cluster, expected) => {
    expect(errorsOf([...standardQueue(), cluster])).toMatchObject([{ rule: 'missing-local-queue', ...expected }]);
  });
});

describe('a fault of a queue', () => {
  const broken = queue({ standard: QUOTA });

  test('is told once for all its workloads', () => {
    const report = checked([...broken, inQueue('team', { name: 'b' }), inQueue('team', { name: 'a' })]);
    expect(report.diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      {
        rule: 'missing-flavor',
        path: 'spec.resourceGroups[0].flavors[0].name',
        notes: expect.arrayContaining(['RayCluster a and 1 more wait on it']),
      },
    ]);
    expect(report.workloads.map(({ verdict }) => verdict)).toEqual(['never', 'never']);
  });

  test.each([
    ['missing-flavor', broken],
    ['missing-cluster-queue', [kueueObject('LocalQueue', 'team')]],
    ['missing-topology', standardQueue({}, { nodeLabels: { a: 'b' }, topologyName: 'racks' })],
    ['missing-namespace-selector', [clusterQueue({ namespaceSelector: undefined })]],
    [
      'cohort-cycle',
      [kueueObject('Cohort', 'a', { parentName: 'b' }), kueueObject('Cohort', 'b', { parentName: 'a' })],
    ],
    ['cohort-cycle', [kueueObject('Cohort', 'a', { parentName: 'a' }), ...standardQueue({ cohortName: 'a' })]],
  ])('%s is a warning while nothing uses the queue', (rule, objects) => {
    expect(checked(objects).diagnostics).toMatchObject([{ rule, severity: 'warning' }]);
  });

  test.each([
    ['references, with no LocalQueue in view', broken.slice(0, 1)],
    ['a stopped queue', standardQueue({ stopPolicy: 'Hold' })],
  ])('nothing is said of %s', (_, objects) => expect(checked(objects).diagnostics).toEqual([]));

  test('a LocalQueue can be stopped too', () => {
    const stopped = kueueObject('LocalQueue', 'held', { clusterQueue: 'main', stopPolicy: 'HoldAndDrain' });
    expect(errorsOf([...standardQueue(), stopped, inQueue('held')])).toMatchObject([
      { rule: 'stopped-queue', object: { name: 'held' } },
    ]);
  });

  test.each([
    ['invalid-flavor-label', standardQueue({}, { nodeLabels: { pool: 'a b' } })],
    ['invalid-sharing-weight', standardQueue({ fairSharing: { weight: -1 } })],
  ])('%s is not followed by a missing reference', (rule, setUp) => {
    expect(errorRules([...setUp, queuedCluster()])).toEqual([rule]);
    expect(admit([...setUp, queuedCluster()]).status).toBe('unknown');
  });
});

describe('namespaceSelector', () => {
  const selecting = (matchLabels: object) => [
    ...standardQueue({ namespaceSelector: { matchLabels } }),
    queuedCluster(),
  ];

  test('the name of a namespace is always known', () => {
    expect(admit(selecting({ 'kubernetes.io/metadata.name': 'default' }))).toMatchObject({
      status: 'admitted',
      unchecked: [],
    });
    expect(errorRules(selecting({ 'kubernetes.io/metadata.name': 'ml' }))).toEqual(['unselected-namespace']);
  });

  test('its other labels are known only when it is in view', () => {
    expect(admit(selecting({ team: 'ml' }))).toMatchObject({
      status: 'admitted',
      unchecked: [expect.stringContaining('not known')],
    });
    expect(errorRules([object('v1', 'Namespace', 'default'), ...selecting({ team: 'ml' })])).toEqual([
      'unselected-namespace',
    ]);
  });
});

describe('admission checks', () => {
  const far = admissionCheck('far', MULTIKUEUE_CONTROLLER);

  test('one that applies leaves the outcome open', () => {
    const objects = [
      admissionCheck('budget', 'example.com/budget'),
      ...standardQueue(checkedBy('budget')),
      queuedCluster(),
    ];
    expect(admit(objects)).toMatchObject({
      unchecked: ['the admission check `budget` must pass'],
      nodesOutOfView: false,
    });
  });

  test('under MultiKueue the nodes, and the Topology, are elsewhere', () => {
    const setUp = standardQueue(checkedBy('far'), { nodeLabels: { a: 'b' }, topologyName: 'racks' });
    expect(errorRules([far, ...setUp, queuedCluster()])).toEqual([]);
    expect(admit([far, ...standardQueue(checkedBy('far')), queuedCluster()])).toMatchObject({ nodesOutOfView: true });
  });

  test.each([
    ['beside a provisioning check', checkedBy('far', 'nodes')],
    [
      'on some flavors',
      {
        admissionChecksStrategy: { admissionChecks: [{ name: 'far', onFlavors: ['standard'] }] },
        resourceGroups: [resourceGroup('standard', QUOTA), resourceGroup('other', { pods: 9 })],
      },
    ],
  ])('MultiKueue %s stops the queue', (_, spec) => {
    const others = [far, admissionCheck('nodes', PROVISIONING_CONTROLLER), flavor('other')];
    expect(errorRules([...others, ...standardQueue(spec), queuedCluster()])).toEqual(['conflicting-admission-checks']);
  });

  test("v1beta1's list of names is read", () => {
    const objects = standardQueue({ admissionChecks: ['budget'] }).map((each) => ({
      ...each,
      apiVersion: 'kueue.x-k8s.io/v1beta1',
    }));
    expect(errorsOf([...objects, queuedCluster()])).toMatchObject([
      { rule: 'missing-admission-check', path: 'spec.admissionChecks[0]' },
    ]);
  });

  test('a status that is not active is a warning', () => {
    const condition = {
      type: 'Active',
      status: 'False',
      reason: 'Down',
      message: '',
      lastTransitionTime: '2026-01-01T00:00:00Z',
    };
    const check = { ...admissionCheck('budget', 'example.com/budget'), status: { conditions: [condition] } };
    expect(
      findingsOf('inactive-admission-check', [check, ...standardQueue(checkedBy('budget')), queuedCluster()]),
    ).toMatchObject([{ severity: 'error' }]);
  });
});

test('a ClusterQueue that is being deleted admits nothing', () => {
  const deleted = patched(clusterQueue({}), { metadata: { deletionTimestamp: '2026-01-01T00:00:00Z' } });
  const objects = [deleted, kueueObject('LocalQueue', 'team', { clusterQueue: 'main' }), queuedCluster()];
  expect(findingsOf('stopped-queue', objects)).toMatchObject([
    { severity: 'error', path: 'metadata.deletionTimestamp' },
  ]);
});
