// Holds `rayfit status`, `check --cluster` and `plan --cluster` against objects that the real controllers wrote.
import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import type { Report } from '../../src/scheduling';
import { kueueObject, object, pool, QUEUED, rayCluster } from '../../src/scheduling/rules/examples';
import type { Suite, Tally } from '../rig/suite';
import { settled } from './day-two/effects';
import { installPlatform, TEAM_QUEUE } from './day-two/platform';
import { comparePlans } from './day-two/plans';
import { STAGINGS } from './day-two/states';
import { inTurns, User } from './day-two/user';

export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  await installPlatform(plane);

  const states = context.tally('states');
  await inTurns(STAGINGS, 7, async ({ name, objects, then, pools, expected, says = [] }) => {
    const user = await User.inNewNamespace(plane);
    await user.apply([TEAM_QUEUE, ...objects]);
    await settled(user);
    if (then) await then(user).then(() => settled(user));
    const found = await user.status('demo', ...(pools ? ['--with', user.write('pools.json', pools)] : []));
    const told = JSON.stringify([found.message, found.notes, found.diagnostics]);
    states.compare(
      { name, told },
      [...expected, says],
      [found.state, found.outlook, says.filter((text) => told.includes(text))],
    );
  });

  await checkAgainstCluster(await User.inNewNamespace(plane), context.tally('checks against the cluster'));
  await comparePlans(context, context.tally('plans against the cluster'));
};

async function checkAgainstCluster(user: User, tally: Tally): Promise<void> {
  await user.apply([
    TEAM_QUEUE,
    kueueObject('LocalQueue', 'broken', { clusterQueue: 'none' }),
    object('v1', 'LimitRange', 'most', { spec: { limits: [{ type: 'Pod', max: { cpu: '500' } }] } }),
    object('v1', 'ResourceQuota', 'pods', { spec: { hard: { pods: '10' } } }),
  ]);
  const expect = async (name: string, objects: object[], expected: unknown[], ...flags: string[]): Promise<void> => {
    const report = await user.json<Report>('check', '--cluster', user.write('check.json', objects), ...flags);
    const findings = report.diagnostics.map(({ severity, rule }) => `${severity} ${rule}`);
    tally.compare(name, expected, [report.code, report.workloads[0]?.verdict, ...new Set(findings)]);
  };
  const queued = (name: string): object => rayCluster({ metadata: { labels: { 'kueue.x-k8s.io/queue-name': name } } });
  const elsewhere = rayCluster({ workers: { pod: { nodeSelector: { pool: 'gpu' } } } });

  await expect('a queued cluster', [rayCluster({ metadata: QUEUED })], [0, 'fits']);
  await expect('a pool with no nodes', [elsewhere], [0, 'unknown', 'warning unmatched-selector']);
  await expect('that pool, declared', [elsewhere, pool('gpu')], [0, 'fits']);
  await expect('only other pools declared', [elsewhere, pool('cpu')], [1, 'never', 'error unmatched-selector']);
  await expect('a missing queue', [queued('teem')], [1, 'never', 'error missing-local-queue']);
  await expect('a broken queue', [queued('broken')], [1, 'never', 'error missing-cluster-queue']);
  await expect(
    'that queue, mended',
    [queued('broken'), kueueObject('LocalQueue', 'broken', { clusterQueue: 'main' })],
    [0, 'fits'],
  );
  await expect(
    'the live quota',
    [rayCluster({ workers: { group: { replicas: 10 } } })],
    [1, 'never', 'error resource-quota-exceeded'],
  );
  await expect(
    'the live limit range',
    [rayCluster({ workers: { limits: { cpu: '501' } } })],
    [1, 'never', 'error limit-range-violation'],
  );

  const limited = ['--kubeconfig', await namespacedKubeconfig(user)];
  await expect(
    'a user of one namespace',
    [rayCluster({ metadata: QUEUED })],
    [0, 'unknown', 'warning missing-cluster-queue'],
    ...limited,
  );
  const failure = async (...args: string[]): Promise<unknown> =>
    (await user.rayfit('status', ...args)).stderr.split(' (')[0];
  tally.compare(
    'a refusal',
    'error: the cluster refuses you permission to list `rayclusters.ray.io`',
    await failure(...limited),
  );
  tally.compare('no such context', 'error: kubectl cannot use its kubeconfig', await failure('--context', '--help'));
}

/** The control plane's kubeconfig, for an account that may read its own namespace and nothing else. */
async function namespacedKubeconfig(user: User): Promise<string> {
  await user.kubectl(
    'create',
    'role',
    'reader',
    '--verb=list',
    '--resource=localqueues.kueue.x-k8s.io,limitranges,resourcequotas',
  );
  await user.kubectl('create', 'rolebinding', 'reader', '--role=reader', '--user=reader');
  const config = load(readFileSync(user.plane.kubeconfig, 'utf8')) as { users: { user: object }[] };
  const users = config.users.map((entry) => ({ ...entry, user: { ...entry.user, as: 'reader' } }));
  return user.write('reader.json', [{ ...config, users }]);
}
