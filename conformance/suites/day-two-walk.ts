// Follows the walk in docs/day-two.md, with the file, the edits and the commands that the page gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diff } from '../../src/scheduling';
import type { CommandResult } from '../rig/processes';
import type { Suite } from '../rig/suite';
import { observedEffect, settled } from './day-two/effects';
import { installPlatform } from './day-two/platform';
import { User } from './day-two/user';

const PAGE = join(__dirname, '../../docs/day-two.md');

function blocksOf(text: string, language: string): string[] {
  return [...text.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\\n\`\`\``, 'g'))].map(([, block = '']) => block);
}

export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  await installPlatform(plane);
  const user = await User.inNewNamespace(plane, 'ml');
  const [printed, effects] = [context.tally('the page against the commands'), context.tally('predicted effects')];

  const [, walk = ''] = readFileSync(PAGE, 'utf8').split('\n## ');
  const [opening = '', ...steps] = walk.split('\n### ');
  const [, everyEdit = ''] = blocksOf(walk, 'sh');
  let [file = ''] = blocksOf(opening, 'yaml');

  for (const step of steps) {
    const [title] = step.split('\n');
    const [, from, to = ''] = /Change `(.+?)` to `(.+?)`/.exec(step) ?? [];
    user.write('rayfit.yaml', (file = from === undefined ? file : file.replace(from, to)));
    const before = await settled(user);
    const predicted = from === undefined ? undefined : await user.json<Diff>('diff', 'deployed.yaml', 'rayfit.yaml');

    const results: CommandResult[] = [];
    for (const line of (blocksOf(step, 'sh')[0] ?? everyEdit).split('\n')) results.push(await runLine(user, line));
    const output = results.map(({ stdout, stderr }) => stdout + stderr).join('');
    const codes = results.map(({ code }) => code).filter((code) => code !== 0);
    const missing = blocksOf(step, 'text').filter((block) => !output.includes(block));
    printed.compare({ title, output }, [step.includes('exit code 1') ? [1] : [], []], [codes, missing]);
    if (predicted) effects.compare(title, predicted.changes[0]?.effect, await observedEffect(user, before));
  }
};

async function runLine(user: User, line: string): Promise<CommandResult> {
  const [command = '', target] = line.split(' > ');
  const [name, ...args] = command.split(' ');
  const result = name === 'kubectl' ? await user.kubectl(...args) : await user.rayfit(...args);
  if (target === undefined) return result;
  user.write(target, result.stdout);
  return { ...result, stdout: '' };
}
