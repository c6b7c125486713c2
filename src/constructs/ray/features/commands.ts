import { escapeForKubelet } from '../../../scheduling/ray/shell/quote';
import { type CommandLine, scriptOf } from '../command-line';
import type { RayNode } from '../ray-node';
import type { RayFeature } from './feature';

const BEFORE = 'RAYFIT_BEFORE_START';
const AFTER = 'RAYFIT_AFTER_READY';
const WAIT = 'until ray health-check --address "$RAY_ADDRESS" >/dev/null 2>&1; do sleep 2; done';

/**
 * KubeRay runs `<command> && ulimit ...; ray start ...`, or leaves out its own part if it sees the words "ray start".
 * So the users' text travels in variables, and the line holds only ours.
 */
export function commands(shared: readonly CommandLine[] = [], afterReady: readonly CommandLine[] = []): RayFeature {
  return {
    pod: ({ node, head, container }) => {
      const before = variables(BEFORE, [...shared, ...(node.props.beforeStart ?? [])]);
      const after = variables(AFTER, node === head ? afterReady : []);
      if (before.length + after.length === 0) return undefined;
      refuseOwnCommand(node, container);
      // In the background of the same shell, they have Ray's environment and write to its log.
      const report = 'trap \'[ $? = 0 ] || echo "an afterReady command failed" >&2\' EXIT';
      const background = after.length > 0 ? [`{ (${[report, WAIT, ...evals(after)].join('; ')}) & }`] : [];
      const line = ['set -eo pipefail', ...evals(before), ...background, 'set +eo pipefail'].join('; ');
      return { spec: { containers: [{ name: container, command: [line], env: [...before, ...after] }] } };
    },
  };
}

function variables(prefix: string, lines: readonly CommandLine[]): { name: string; value: string }[] {
  return lines.map((line, index) => ({ name: `${prefix}_${index}`, value: escapeForKubelet(scriptOf(line)) }));
}

function evals(scripts: readonly { name: string }[]): string[] {
  return scripts.map(({ name }) => `eval "$${name}"`);
}

function refuseOwnCommand({ props, site }: RayNode, container: string): void {
  const own = props.podTemplate?.spec?.containers?.find(({ name }) => name === container);
  if (!own?.command && !own?.args) return;
  const message = "sets the Ray container's command, which `beforeStart` and `afterReady` need";
  throw site.at('podTemplate').error(message, 'move that command to `beforeStart`');
}
