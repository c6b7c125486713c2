import { parseJsonObject } from '../../ray/json';
import { needsNoShell } from '../../ray/start';
import { GENERATED_COMMAND_VARIABLE } from '../../ray/start/command';
import { expectedValue, START_FLAGS } from '../../ray/start/flags';
import type { Param } from '../../ray/start/params';
import type { GroupParts } from '../examples';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const VARIABLE = `$${GENERATED_COMMAND_VARIABLE}`;

function startedBy(script: string): GroupParts {
  return {
    metadata: { annotations: { 'ray.io/overwrite-container-cmd': 'true' } },
    container: { command: ['/bin/bash', '-c', script] },
    group: { resources: { slot: '1' } },
  };
}

export const startCommandNotEvaluated = defineRule({
  id: 'start-command-not-evaluated',
  severity: 'error',
  stage: 'ray',
  summary: 'The generated start command is run without `eval`, so its quotes and variables reach Ray as text.',
  explanation: `\`${VARIABLE}\` holds a line of shell. Expanded on its own it is only split at spaces: the quotes
round the \`resources\` JSON stay in the value, and \`ray start\` exits. A variable such as \`$REDIS_PASSWORD\` stays
unexpanded, which is a warning where Ray takes any text.`,
  example: () => workersExample(startedBy(VARIABLE), startedBy(`eval "${VARIABLE}"`)),
  check: eachStart(function* ({ mode, user, params }) {
    const affected = mode === 'expanded' ? params.filter((param) => isChanged(param)) : [];
    const fatal = affected.find(isRefused);
    const param = fatal ?? affected[0];
    if (!user || !param) return;
    yield {
      at: user.at,
      message: `without \`eval\`, Ray gets the quotes or variables in \`${param.key}\` as plain text`,
      help: `write \`eval "${VARIABLE}"\``,
      unproven: !fatal,
    };
  }),
});

/** What Ray gets for the value: the text after the `=`, up to the first space. */
function literalValue({ text }: Param): string {
  return /=(\S*)/.exec(text)?.[1] ?? '';
}

/** Bare JSON with no spaces is the one thing that works better without a shell. */
function isChanged(param: Param): boolean {
  return !needsNoShell(param.text) && !parseJsonObject(literalValue(param));
}

function isRefused(param: Param): boolean {
  const flag = START_FLAGS.get(param.key);
  return param.key === 'resources' || (flag !== undefined && expectedValue(flag, literalValue(param)) !== undefined);
}
