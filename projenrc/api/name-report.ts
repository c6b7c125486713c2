import { Command } from 'commander';
import { COMMANDS } from '../../src/cli/commands';
import { catalogue } from '../../src/cli/reference/catalogue';
import { FEATURE_GATES } from '../../src/scheduling/feature-gates';

/** The names that users' scripts and settings hold, which no type declaration shows. */
export function nameReport(): string {
  const commands = Object.entries(COMMANDS).flatMap(([name, load]) => {
    const command = load().command.declare(new Command(name));
    const flags = command.options.map(
      ({ flags, argChoices }) => `  ${[flags, argChoices?.join('|')].filter(Boolean).join(' ')}`,
    );
    return [`rayfit ${name} ${command.usage()}`, ...flags];
  });
  const rules = [...catalogue().values()].flat().map(({ id, severity }) => `${id} ${severity}`);
  const sections = { Commands: commands, 'Feature gates': Object.keys(FEATURE_GATES).sort(), Rules: rules.sort() };
  const blocks = Object.entries(sections).map(
    ([title, lines]) => `## ${title}\n\n\`\`\`text\n${lines.join('\n')}\n\`\`\`\n`,
  );
  return ['# Commands, gates and rules\n', ...blocks].join('\n');
}
