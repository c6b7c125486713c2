import { check, type Report } from '../../src/scheduling';
import { kueueObject, node, object, pool, queue, QUEUED, rayCluster } from '../../src/scheduling/rules/examples';
import { asking, RACK, twoRacks } from '../../src/scheduling/rules/topology/examples';
import { folderWith, rayfit, yaml } from '../support/cli';
import { type Answer, fakeKubectl, FORBIDDEN, NO_CRD, UNREACHABLE } from '../support/kubectl';

const [clusterQueue, localQueue] = queue({ f: { cpu: 9, memory: '99Gi' } }) as [object, object];
const LIVE = {
  nodes: [node('n')],
  'clusterqueues.kueue.x-k8s.io': [clusterQueue],
  'localqueues.kueue.x-k8s.io': [localQueue, kueueObject('LocalQueue', 'broken', { clusterQueue: 'none' })],
  'resourceflavors.kueue.x-k8s.io': [kueueObject('ResourceFlavor', 'f', { fieldOfALaterRelease: 1 })],
  'nodepools.karpenter.sh': NO_CRD,
};
const queued = rayCluster({ metadata: QUEUED });
const inQueue = (name: string) => rayCluster({ metadata: { labels: { 'kueue.x-k8s.io/queue-name': name } } });
const big = rayCluster({ workers: { limits: { cpu: '9' } } });
const quota = (namespace: string) => [
  object('v1', 'ResourceQuota', 'q', { metadata: { namespace }, spec: { hard: { pods: 1 } } }),
];

test.each<[string, object[], Record<string, Answer>, string]>([
  ['faults of live objects are not reported', [queued], {}, '0 fits'],
  ['unless they stop a workload', [inQueue('broken')], {}, '1 never error:missing-cluster-queue'],
  [
    'a file replaces its live twin',
    [inQueue('broken'), kueueObject('LocalQueue', 'broken', { clusterQueue: 'main' })],
    {},
    '0 fits',
  ],
  ['no fit on live nodes', [big], {}, '0 unknown warning:oversized-pod'],
  ['no fit with pools', [big, pool('p')], {}, '1 never error:oversized-pod'],
  [
    "the context's namespace",
    [rayCluster()],
    { view: { stdout: 'ml' }, resourcequotas: quota('ml') },
    '1 never error:resource-quota-exceeded',
  ],
  [
    'a namespace of its own',
    [rayCluster()],
    { resourcequotas: FORBIDDEN, 'resourcequotas in default': quota('default') },
    '1 never error:resource-quota-exceeded',
  ],
  [
    'closed ClusterQueues',
    [queued],
    { 'clusterqueues.kueue.x-k8s.io': FORBIDDEN },
    '0 unknown warning:missing-cluster-queue',
  ],
  ['closed DaemonSets', [queued], { 'daemonsets.apps': FORBIDDEN }, '0 unknown'],
  [
    'closed DaemonSets excuse nothing',
    [inQueue('x')],
    { 'daemonsets.apps': FORBIDDEN },
    '1 never error:missing-local-queue',
  ],
  [
    'no Kueue',
    [rayCluster()],
    { 'localqueues.kueue.x-k8s.io': NO_CRD, 'clusterqueues.kueue.x-k8s.io': NO_CRD },
    '0 fits',
  ],
])('check --cluster: %s', async (_, objects, answers, expected) => {
  const { env } = fakeKubectl({ ...LIVE, ...answers });
  const { code, stdout } = await rayfit('check a.yaml --cluster --format json', {
    env,
    files: { 'a.yaml': yaml(...objects) },
  });
  const { workloads, diagnostics }: Report = JSON.parse(stdout);
  expect(
    [code, workloads[0]?.verdict, ...diagnostics.map(({ severity, rule }) => `${severity}:${rule}`)].join(' '),
  ).toBe(expected);
});

test('no room in a topology is a warning too, where nodes may be added', () => {
  const workers = { group: { replicas: 3 }, limits: { cpu: '6' }, ...asking({ required: RACK }) };
  const { diagnostics, workloads } = check([...twoRacks(), rayCluster({ metadata: QUEUED, workers })], {
    partialInventory: true,
  });
  expect(diagnostics).toMatchObject([{ rule: 'no-room-in-topology', severity: 'warning' }]);
  expect(workloads[0]?.verdict).toBe('unknown');
});

const files = { 'a.yaml': yaml(queued) };

test.each<[Answer, string]>([
  [UNREACHABLE, 'the API server is unreachable'],
  [FORBIDDEN, 'refuses you permission to list `nodes`'],
  [{ stderr: 'E0101 00:00:00 noise\nerror: You must be logged in to the server (Unauthorized)' }, 'your credentials'],
  [{ stderr: 'Error in configuration: context was not found for specified context: x' }, 'cannot use its kubeconfig'],
  [{ stdout: '<html>' }, 'not a JSON list'],
])('a cluster that cannot be read: %j', async (other, words) => {
  const result = await rayfit('check a.yaml --cluster', { files, env: fakeKubectl({ other }).env });
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(words) });
});

test('a kubectl that is missing, or hangs', async () => {
  expect((await rayfit('check a.yaml --cluster', { files, env: { PATH: folderWith() } })).stderr).toContain(
    'kubectl was not found',
  );
  const { env } = fakeKubectl({ other: { hangs: true } });
  expect((await rayfit('check a.yaml --cluster --request-timeout 50ms', { files, env })).stderr).toContain('timed out');
});

test('every call only reads, and takes the flags as words', async () => {
  const { env, calls } = fakeKubectl({});
  await rayfit(['check', 'a.yaml', '--cluster', '--context=--a $(b)', '--kubeconfig=k'], { files, env });
  expect(new Set(calls().map(([verb]) => verb))).toEqual(new Set(['config', 'get']));
  for (const call of calls()) expect(call.slice(-4)).toEqual(['--context', '--a $(b)', '--kubeconfig', 'k']);
});

test.each(['--context a', '--cluster --context=', '--cluster -n=-A', '--cluster --request-timeout 0'])(
  'bad usage: %s',
  async (flags) => {
    const { env, calls } = fakeKubectl({});
    expect((await rayfit(`check a.yaml ${flags}`, { files, env })).code).toBe(2);
    expect(calls()).toEqual([]);
  },
);
