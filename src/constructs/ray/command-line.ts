import { z } from 'zod';
import { shellQuote } from '../../scheduling/ray/shell/quote';
import { argumentList } from '../props/schemas';

/** A script for bash, or a program and its arguments, each of which arrives as written. */
export type CommandLine = string | readonly string[];

const word = z.string().regex(/^[^\0]*$/, 'no program can be given a NUL character; take it out');
const nonBlank = word.regex(/\S/, 'give a command');

export const commandLine: z.ZodType<CommandLine> = z.union(
  [nonBlank, argumentList(word)],
  'give a script as a string, or a program and its arguments as a list',
);

export function scriptOf(command: CommandLine): string {
  if (typeof command === 'string') return command;
  // Unquoted, a first word with `=` in it would set a variable.
  return command.map((each, index) => (index === 0 && /^\w+\+?=/.test(each) ? `''` : '') + shellQuote(each)).join(' ');
}
