import { node, pool, rayCluster, rayJob } from '../../src/scheduling/rules/examples';
import { rayfit, yaml } from '../support/cli';
import { type Answer, fakeKubectl, FORBIDDEN, NO_CRD, UNREACHABLE } from '../support/kubectl';
import { HEAD_SERVICE, ownedBy, pod, UNSCHEDULABLE } from '../support/live';

const CLUSTERS = 'rayclusters.ray.io';
const READY = {
  [CLUSTERS]: [rayCluster()],
  pods: [pod('head'), pod('w')],
  services: [HEAD_SERVICE],
  'raycronjobs.ray.io': NO_CRD,
};
const TOO_BIG = {
  [CLUSTERS]: [rayCluster({ workers: { limits: { cpu: '9' } } })],
  pods: [pod('head'), pod('w', UNSCHEDULABLE)],
  nodes: [node('n')],
};

function status(args: string | string[], answers: Record<string, Answer>, later = {}) {
  const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
  return rayfit(['status', ...words], {
    env: fakeKubectl(answers, later).env,
    files: { 'pools.yaml': yaml(pool('p')) },
  });
}

test('the list leaves out the clusters that a job made', async () => {
  const child = rayCluster({ metadata: { name: 'demo-abcde', ...ownedBy('RayJob') } });
  const { stdout } = await status('', { ...READY, [CLUSTERS]: [rayCluster(), child], 'rayjobs.ray.io': [rayJob()] });
  expect(stdout).toMatch(/^KIND.*\nRayCluster +demo +ready +2\/2 .*\nRayJob +demo +creating +0\/2 .*\n$/);
});

test('a description has groups, and commands for the same cluster', async () => {
  const { code, stdout } = await status(['demo', '--context', 'my prod'], READY);
  expect(code).toBe(0);
  expect(stdout).toMatch(/demo +workers +1 +1 +1/);
  expect(stdout).toContain(
    "demo-head-svc.default.svc:8265  kubectl port-forward -n default service/demo-head-svc 8265:8265 --context 'my prod'",
  );
});

test.each<[string, Record<string, Answer>, number, string]>([
  ['dmeo', READY, 2, 'did you mean `demo`'],
  ['-- --all', READY, 2, '`--all` was not found'],
  ['demo', { ...READY, 'rayjobs.ray.io': [rayJob()] }, 2, '`rayjob/demo`'],
  ['RayJob/demo', { ...READY, 'rayjobs.ray.io': [rayJob()] }, 0, ''],
  ['', { other: NO_CRD }, 2, 'no CRD for `rayclusters.ray.io`'],
  ['', { ...READY, events: FORBIDDEN }, 0, 'permission to list `events`'],
  ['--timeout 1s', READY, 2, 'add `--wait`'],
  ['--wait', {}, 2, 'no Ray workload'],
  ['demo --wait --timeout 1ms', TOO_BIG, 1, 'timed out'],
  ['demo --wait --with pools.yaml', TOO_BIG, 1, 'will not heal'],
])('status %s (%#)', async (args, answers, code, words) => {
  expect(await status(args, answers)).toMatchObject({ code, stderr: expect.stringContaining(words) });
});

test('a wait shows progress, and rides out a server that is away', async () => {
  const later = { pods: [UNREACHABLE, READY.pods] };
  const { code, stdout, stderr } = await status('demo --wait --format json', { ...READY, pods: [] }, later);
  expect(stderr).toMatch(/creating, 0\/2.*\nwarning: the API server.*\n.*ready, 2\/2/);
  expect([code, JSON.parse(stdout).workloads[0].state]).toEqual([0, 'ready']);
}, 60_000);
