import { describeGroup } from '../../kuberay/cluster';
import type { Command } from '../../ray/shell/parse';
import { commandsOf } from '../../ray/start/user-command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const NEVER_RETURNS = /^(exec )?(sleep (inf|infinity)$|tail -[fF] \/dev\/null$)|^exit( \d+)?$/;
const RARELY_RETURNS =
  /^exec [^ ]|^sleep (\d{4,}|\d+[hd])$|^tail .*-[fF]\b|^(serve run|jupyter|tensorboard|uvicorn|gunicorn|vllm serve)\b|^python[\d.]* -m http\.server/;
/** Programs that neither start Ray nor are there to decide what runs next. */
const SET_UP = /^(echo|printf|mkdir|cd|cp|mv|ln|touch|chmod|export|ulimit|true|sleep|pip3?|apt-get)( |$)/;

export const rayStartNeverReached = defineRule({
  id: 'ray-start-never-reached',
  severity: 'error',
  stage: 'ray',
  summary: "The Ray container's command never returns, and `ray start` comes after it.",
  explanation: `The Ray container's \`command\` and \`args\` do not replace the start command: KubeRay runs them first.
After \`sleep infinity\`, \`exit\` or a server in the foreground, Ray never starts and the pod is never ready. Run such a
program in a container of its own, or from a \`postStart\` hook. It is a warning where the command only may block.`,
  example: () => workersExample({ container: { command: ['sleep', 'infinity'] } }, {}),
  check: eachStart(function* ({ user, mode, group }) {
    const commands = mode === 'generated' && !user?.asWritten ? commandsOf(user) : [];
    const index = commands.findIndex((command) => !command.within.includes('if') && blocks(command));
    const command = commands[index];
    const runsProgram = /^python[\d.]*$/.test(group.container.value?.command?.[0] ?? '');
    const culprit = command ?? (runsProgram ? commands.find((each) => /^\S+ \S+\.py\b/.test(lineOf(each))) : undefined);
    if (!user || !culprit) return;

    const isSetUp = (each: Command): boolean => SET_UP.test(lineOf(each)) && each.end !== '||';
    const isSure = NEVER_RETURNS.test(lineOf(culprit)) && culprit.within.length === 0 && culprit.end !== '|';
    yield {
      at: user.at,
      message: `Ray does not start on ${describeGroup(group)} until \`${culprit.words[0]?.text}\` returns`,
      notes: ['KubeRay runs `command` and `args` before `ray start`, not in its place'],
      help: 'remove it, or run it in a container of its own',
      unproven: !isSure || !commands.slice(0, index).every(isSetUp),
    };
  }),
});

function lineOf({ words }: Command): string {
  return words.map(({ text }) => text).join(' ');
}

function blocks(command: Command): boolean {
  const line = lineOf(command);
  if (command.end === '&') return false;
  const loopsForEver = command.within.at(-1) === 'while' && (line === 'true' || line === ':');
  return loopsForEver || NEVER_RETURNS.test(line) || RARELY_RETURNS.test(line);
}
