import { describeGroup } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import type { RayStart } from '../../ray/start';
import { GENERATED_COMMAND_VARIABLE, ownArguments } from '../../ray/start/command';
import { APPENDED, type UserCommand } from '../../ray/start/user-command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

type Fault = Omit<Finding, 'at'>;

export const shellBreakingCommand = defineRule({
  id: 'shell-breaking-command',
  severity: 'error',
  stage: 'ray',
  summary: "The Ray container's `command` and `args` break the shell line that starts Ray.",
  explanation: `KubeRay joins \`command\` and \`args\` with spaces and runs \`<joined> && ulimit ...; ray start ...\`. A
trailing line break, as a YAML \`|\` block has, or a trailing \`;\` or \`&\` makes that "syntax error near unexpected token
\`&&'". A trailing comment or an open here-document swallows the start command. Use \`|-\`, and end on a command.`,
  example: () =>
    workersExample(
      { container: { args: ['mkdir -p /tmp/scratch\n'] } },
      { container: { args: ['mkdir -p /tmp/scratch'] } },
    ),
  check: eachStart(function* (start) {
    const { user } = start;
    const fault = user && (user.asWritten ? ownFault(user, start) : joinedFault(user, start));
    if (user && fault) yield { at: user.at, ...fault };
  }),
});

function joinedFault({ script, text = '' }: UserCommand, { group }: RayStart): Fault | undefined {
  // Bash runs each line before it reads the next, so Ray may start before the fault is met.
  const unproven = text.includes(GENERATED_COMMAND_VARIABLE) || /\bexec\s|\bray\s+start\b/.test(text);
  const owner = `the command of ${describeGroup(group)}`;
  if (script.status === 'valid') {
    if (script.commands.at(-1)?.words[0]?.text === APPENDED) return undefined;
    const message = `${owner} ends in a comment or here-document, which swallows \`ray start\``;
    return { message, help: 'end it on a command', unproven };
  }
  const notes = ['KubeRay appends `&& ulimit ...; ray start ...` to it'];
  const trimmed = text.trimEnd();
  if (text.slice(trimmed.length).includes('\n') && !trimmed.endsWith('\\')) {
    const help = 'write the YAML block with `|-` or `>-`, which drop the last line break';
    return { message: `${owner} ends in a line break, so Ray is never started`, notes, help, unproven };
  }
  if (script.status === 'unknown') return undefined;
  const ending = /[;&|]$/.exec(trimmed)?.[0];
  return {
    message: `${owner} ${ending ? `ends in \`${ending}\`, which is` : 'becomes'} a bash syntax error`,
    notes: ending ? notes : [script.reason, 'KubeRay joins `command` and `args` with spaces, and quotes nothing'],
    help: ending ? 'end it on a command' : 'write it as one valid line of bash, in a single element of `args`',
    unproven,
  };
}

function ownFault({ script, text }: UserCommand, { group }: RayStart): Fault | undefined {
  const [program = ''] = ownArguments(group.spec.value);
  if (program.includes('ray start')) {
    const message = `the command of ${describeGroup(group)} runs as written, and no program has this whole line for its name`;
    // With no `command`, the image's entry point may be a shell that reads the line.
    const unproven = !group.container.value?.command?.length;
    return { message, help: 'write `command: [/bin/bash, -c, --]`, and put the line in `args`', unproven };
  }
  if (script.status !== 'invalid') return undefined;
  return {
    message: `the script of ${describeGroup(group)} has a bash syntax error`,
    notes: [script.reason],
    help: 'correct it; `bash -n` shows the place',
    unproven: text?.trim().includes('\n'),
  };
}
