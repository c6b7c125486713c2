import { describeGroup } from '../../kuberay/cluster';
import { ownArguments } from '../../ray/start/command';
import { shellScriptIn } from '../../ray/start/user-command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

export const flattenedCommand = defineRule({
  id: 'flattened-command',
  severity: 'warning',
  stage: 'ray',
  summary: "KubeRay joins the Ray container's `command` and `args`, and an argument falls apart.",
  explanation: `The elements are joined with spaces and run before \`ray start\`, so \`[bash, -c, "pip install x"]\` becomes
\`bash -c pip install x\`, which runs \`pip\` with no arguments. Ray starts even if that fails, so nothing shows it. The
line is already run by bash: give it as the only element of \`args\`.`,
  example: () =>
    workersExample(
      { container: { command: ['/bin/bash', '-c', 'pip install emoji'] } },
      { container: { args: ['pip install emoji'] } },
    ),
  check: eachStart(function* ({ user, group }) {
    if (!user || user.asWritten || user.script.status === 'invalid') return;
    const words = ownArguments(group.spec.value);
    const script = shellScriptIn(words);
    // A first element with spaces shows that the user knows the elements to be pieces of one line.
    const atRisk = script === undefined ? (/\s/.test(words[0] ?? '') ? [] : words.slice(1)) : [script];
    if (!atRisk.some((word) => /\s/.test(word.trim()) && !/^(["']).*\1$/s.test(word.trim()))) return;
    yield {
      at: user.at,
      message: `the command of ${describeGroup(group)} loses its quoting, and runs before \`ray start\``,
      notes: script === undefined ? [] : ['the inner shell gets only the first word of the script'],
      help: 'give the whole line as the only element of `args`; what needs Ray belongs in a job or a `postStart` hook',
    };
  }),
});
