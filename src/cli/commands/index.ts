import type { Subcommand } from '../command';
import * as check from './check';

interface CommandFile {
  readonly command: Subcommand;
}

/** The others are loaded only when asked for, so `check` starts without what they import. */
export const COMMANDS: Readonly<Record<string, () => CommandFile>> = {
  check: () => check,
  synth: () => require('./synth') as CommandFile,
  plan: () => require('./plan') as CommandFile,
  diff: () => require('./diff') as CommandFile,
  status: () => require('./status') as CommandFile,
  explain: () => require('./explain') as CommandFile,
};
