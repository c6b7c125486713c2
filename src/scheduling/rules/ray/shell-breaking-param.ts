import type { Finding } from '../../model/finding';
import { parseScript } from '../../ray/shell/parse';
import type { RayStart } from '../../ray/start';
import { expectedValue, START_FLAGS } from '../../ray/start/flags';
import type { Breakage, Param } from '../../ray/start/params';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

const QUOTE_IT = `give the value shell quotes of its own, inside the string: "'...'"`;

export const shellBreakingParam = defineRule({
  id: 'shell-breaking-param',
  severity: 'error',
  stage: 'ray',
  summary: 'A value in `rayStartParams` breaks the shell command that it is pasted into.',
  explanation: `KubeRay writes each param as \`--key=value\`, with no quoting, into a line for \`bash -c\`. A space splits
the value, and \`ray start\` exits with "Got unexpected extra argument". A lone quote or a parenthesis is a syntax
error. A \`;\`, a line break or a comment ends the command early, which is a warning where Ray still starts without the
later options. Give such a value quotes of its own, or put it in a variable and write \`"$NAME"\` with the quotes.`,
  example: () => workersExample(withParams({ 'node-name': 'my node' }), withParams({ 'node-name': "'my node'" })),
  check: eachStart(function* (start) {
    for (const param of start.mode === 'generated' ? start.params : []) {
      if (param.breakage) yield { at: param.at, ...describe(param, param.breakage, start) };
    }
    for (const at of new Set(start.strays.map((stray) => stray.at))) {
      // The options of an unknown flag, and the rest of a value that is refused, are not faults of their own.
      const isExplained = [...start.options.values()].some(({ name, value, at: source }) => {
        const flag = START_FLAGS.get(name);
        return source === at && (!flag || (value?.known && expectedValue(flag, value.text)));
      });
      const message = 'the shell splits this into a word that belongs to no option of `ray start`';
      if (!isExplained) yield { at, message, help: start.mode === 'own' ? 'quote values that have spaces' : QUOTE_IT };
    }
  }),
});

function describe({ key }: Param, breakage: Breakage, { params }: RayStart): Omit<Finding, 'at'> {
  if (breakage.kind === 'syntax') {
    const line = parseScript(`ray${params.map(({ text }) => text).join('')}`);
    const message = `the value of \`${key}\` makes the start command a bash syntax error`;
    const followsBlock = params.some((param) => param.key >= 'block' && param.key <= key && param.text.includes('\n'));
    return { message, notes: [breakage.reason], help: QUOTE_IT, unproven: line.status !== 'invalid' || followsBlock };
  }
  if (breakage.kind === 'split-secret') return { message: `the shell splits the value of \`${key}\``, help: QUOTE_IT };
  if (breakage.kind === 'redirection') {
    return { message: `bash takes the \`<\` or \`>\` in \`${key}\` for a redirection`, help: QUOTE_IT, unproven: true };
  }
  const { operator } = breakage;
  const cause = operator === '' ? 'a comment' : operator === '\n' ? 'a line break' : `a \`${operator}\``;
  const lost = params.filter((param) => param.key > key).map((param) => `--${param.key}`);
  return {
    message: `${cause} in the value of \`${key}\` ends the \`ray start\` command`,
    notes: lost.length > 0 ? [`Ray never gets ${lost.join(', ')}`] : [],
    help: operator === '\n' ? 'write the value on one line; a YAML block needs `|-`, not `|`' : QUOTE_IT,
    // Without `--block`, or in the background, the container ends as soon as Ray has started.
    unproven: key > 'block' && operator !== '&',
  };
}
