import { describeGroup } from '../../kuberay/cluster';
import type { Command } from '../../ray/shell/parse';
import { commandsOf, isSetUp, lineOf } from '../../ray/start/user-command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const NEVER_RETURNS = /^(exec )?(sleep (inf|infinity)$|tail -[fF] \/dev\/null$)|^exit( \d+)?$/;
const RARELY_RETURNS =
  /^exec [^ ]|^sleep (\d{4,}|\d+[hd])$|^tail .*-[fF]\b|^(serve run|jupyter|tensorboard|uvicorn|gunicorn|vllm serve)\b|^python[\d.]* -m http\.server/;
const IDLES = /^(true|:|sleep|echo)( |$)/;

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

    const isReached = commands.slice(0, index).every((each) => isSetUp(each) && each.end !== '||');
    const isSure = NEVER_RETURNS.test(lineOf(culprit)) && culprit.within.length === 0 && culprit.end !== '|';
    // The operator's own two commands come last.
    const loop = commands.slice(
      commands.findIndex(({ within }) => within.includes('while')),
      -2,
    );
    const idlesForEver = isEndlessLoop(culprit) && loop.every(idlesInLoop);
    const name = isEndlessLoop(culprit) ? 'while' : culprit.words[0]?.text;
    yield {
      at: user.at,
      message: `Ray does not start on ${describeGroup(group)} until \`${name}\` returns`,
      notes: ['KubeRay runs `command` and `args` before `ray start`, not in its place'],
      help: 'remove it, or run it in a container of its own',
      unproven: !isReached || !(isSure || idlesForEver),
    };
  }),
});

function isEndlessLoop(command: Command): boolean {
  return command.within.at(-1) === 'while' && ['true', ':'].includes(lineOf(command));
}

function idlesInLoop(command: Command): boolean {
  return command.within.join() === 'while' && IDLES.test(lineOf(command)) && [';', '\n'].includes(command.end);
}

function blocks(command: Command): boolean {
  const line = lineOf(command);
  if (command.end === '&') return false;
  return isEndlessLoop(command) || NEVER_RETURNS.test(line) || RARELY_RETURNS.test(line);
}
