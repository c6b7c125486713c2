import { describeGroup } from '../../kuberay/cluster';
import { commandsOf, isRayStart } from '../../ray/start/user-command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const START = 'ray start --address=$RAY_ADDRESS';

export const rayStartWithoutBlock = defineRule({
  id: 'ray-start-without-block',
  severity: 'warning',
  stage: 'ray',
  summary: "The container's own `ray start` is its last command and returns at once.",
  explanation: `Without \`--block\`, \`ray start\` leaves Ray in the background and exits. The container ends with it, and
the pod restarts or is replaced, over and over. KubeRay adds \`--block\` only to the command that it generates.`,
  example: () =>
    workersExample(
      { container: { command: ['/bin/bash', '-c', START] } },
      { container: { command: ['/bin/bash', '-c', `${START} --block`] } },
    ),
  check: eachStart(function* ({ mode, user, group, options, complete }) {
    const last = commandsOf(user).at(-1);
    if (mode !== 'own' || !user || !last || !isRayStart(last) || !complete || options.has('block')) return;
    const message = `the container of ${describeGroup(group)} ends as soon as Ray has started`;
    yield { at: user.at, message, help: 'add `--block`' };
  }),
});
