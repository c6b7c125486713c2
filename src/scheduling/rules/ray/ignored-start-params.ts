import { describeGroup } from '../../kuberay/cluster';
import { listed } from '../../model/wording';
import { type RayStart, textOption } from '../../ray/start';
import { flattened, GENERATED_COMMAND_VARIABLE } from '../../ray/start/command';
import type { Param } from '../../ray/start/params';
import { commandsOf, isSetUp } from '../../ray/start/user-command';
import type { GroupParts } from '../examples';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

function startedBy(script: string): GroupParts {
  return {
    metadata: { annotations: { 'ray.io/overwrite-container-cmd': 'true' } },
    container: { command: ['/bin/bash', '-c', '--'], args: [script] },
    group: { rayStartParams: { 'num-cpus': '0' } },
  };
}

export const ignoredStartParams = defineRule({
  id: 'ignored-start-params',
  severity: 'warning',
  stage: 'ray',
  summary: "The container's own command replaces the generated one, so the group's settings never reach Ray.",
  explanation: `KubeRay leaves the command alone if it contains \`ray start\`, or if the annotation
\`ray.io/overwrite-container-cmd\` is true. The group's \`rayStartParams\`, \`resources\` and \`labels\` then survive only
in \`$${GENERATED_COMMAND_VARIABLE}\`, while the autoscaler goes on believing them.`,
  example: () =>
    workersExample(
      startedBy('ray start --address=$RAY_ADDRESS --block'),
      startedBy(`eval "$${GENERATED_COMMAND_VARIABLE}"`),
    ),
  check: eachStart(function* (start) {
    const { group, mode, params, user } = start;
    if (mode === 'generated' || flattened(group.spec.value).includes(GENERATED_COMMAND_VARIABLE)) return;
    const help = `start Ray with \`eval "$${GENERATED_COMMAND_VARIABLE}"\``;
    const lost = params.filter((param) => isUsers(param) && !isRepeated(param, start));
    if (lost[0]) {
      const cause = mode === 'own' ? 'has a `ray start` of its own' : 'runs as written';
      yield {
        at: lost[0].at,
        message: `the command of ${describeGroup(group)} ${cause}, so Ray does not get ${listed(lost.map(({ key }) => key))}`,
        help,
      };
    } else if (!user) {
      yield {
        at: group.container,
        message: `\`ray.io/overwrite-container-cmd\` is set but ${describeGroup(group)} has no command, so only its image can start Ray`,
        help: `${help}, or remove the annotation`,
      };
    } else if (startsNothing(start)) {
      yield {
        at: user.at,
        message: `the command of ${describeGroup(group)} runs as written, and never starts Ray`,
        help,
      };
    }
  }),
});

function startsNothing({ user, group }: RayStart): boolean {
  const commands = commandsOf(user);
  return commands.length > 0 && commands.every(isSetUp) && !group.container.value?.lifecycle?.postStart;
}

/** Whether the user wrote it, rather than the operator taking it from the container or from nowhere. */
function isUsers({ at }: Param): boolean {
  return at.value !== undefined && !at.path.includes('template');
}

function isRepeated({ key, words }: Param, start: RayStart): boolean {
  if (start.mode !== 'own') return flattened(start.group.spec.value).includes(`--${key}`);
  const own = textOption(start, key);
  return start.options.has(key) && (own === undefined || words.some(({ text }) => text === `--${key}=${own}`));
}
