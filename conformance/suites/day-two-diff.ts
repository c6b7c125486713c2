// Applies updates with kubectl, and holds `rayfit diff` against what the API server, Kueue and KubeRay then do.
import type { Diff } from '../../src/scheduling';
import { QUEUED, rayCluster } from '../../src/scheduling/rules/examples';
import type { ControlPlane } from '../rig/cluster/control-plane';
import type { Suite, Tally } from '../rig/suite';
import { waitUntil } from '../rig/wait';
import { observedEffect, promoteService, settled } from './day-two/effects';
import { installPlatform, TARGET, TEAM_QUEUE } from './day-two/platform';
import { OTHER_UPDATES, RAY_UPDATES, type Update } from './day-two/updates';
import { inTurns, User } from './day-two/user';

export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  await installPlatform(plane);

  const effects = context.tally('effects on Ray workloads');
  await inTurns(RAY_UPDATES, 10, async (update) => {
    const { user, predicted } = await deploy(plane, update);
    await waitUntilStarted(user, update);
    const before = await settled(user);
    await promoteService(user, before);
    const real = (await isTaken(user, update)) ? await observedEffect(user, before) : 'refused';
    // With no change to tell, nothing may happen.
    effects.compare(update[0], predicted.changes[0]?.effect ?? 'never-applied', real);
  });

  await compareSelectors(plane, context.tally('selectors in a queue'));

  const refusals = context.tally('refusals of other updates');
  await inTurns(OTHER_UPDATES, 4, async (update) => {
    const { user, predicted } = await deploy(plane, update);
    refusals.compare(update[0], predicted.code === 0, await isTaken(user, update));
  });
};

async function deploy(
  plane: ControlPlane,
  [, old, next]: Update,
): Promise<{ user: User; predicted: Diff & { code: number | null } }> {
  const user = await User.inNewNamespace(plane);
  await user.apply([TEAM_QUEUE, old]);
  return {
    user,
    predicted: await user.json<Diff>('diff', ...TARGET, user.write('old.json', [old]), user.write('new.json', [next])),
  };
}

/** On a busy machine, a namespace can be quiet for a while before its first pod. */
async function waitUntilStarted({ plane, namespace }: User, [name, old]: Update): Promise<void> {
  if ((old as { spec?: { suspend?: boolean } }).spec?.suspend) return;
  await waitUntil(`the pods of ${name}`, async () => (await plane.api.list('v1', 'Pod', { namespace })).length > 1);
}

async function isTaken(user: User, [, , next]: Update): Promise<boolean> {
  const { code, stderr } = await user.kubectl('apply', '-f', user.write('new.json', [next]));
  if (code !== 0 && !/is invalid|denied the request/.test(stderr)) throw new Error(stderr);
  return code === 0;
}

/** Kueue writes selectors into the spec, and so does an apply. */
async function compareSelectors(plane: ControlPlane, tally: Tally): Promise<void> {
  const cluster = (replicas: number, nodeSelector?: object): object =>
    rayCluster({ metadata: QUEUED, workers: { group: { replicas }, pod: { nodeSelector } } });
  const update: Update = ['a selector that comes with a requeue', cluster(1), cluster(2, { disk: 'ssd' })];
  const { user, predicted } = await deploy(plane, update);
  const selectorAfterApply = async (): Promise<string> => {
    await settled(user);
    await isTaken(user, update);
    await settled(user);
    const query = 'jsonpath={.spec.workerGroupSpecs[0].template.spec.nodeSelector}';
    return (await user.kubectl('get', 'raycluster', 'demo', '-o', query)).stdout;
  };
  const isLost = predicted.changes.some(({ effect }) => effect === 'never-applied');
  tally.compare(update[0], isLost, !(await selectorAfterApply()).includes('ssd'));
  tally.compare("another apply, which drops the flavor's selector", '{"disk":"ssd"}', await selectorAfterApply());
}
