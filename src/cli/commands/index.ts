import type { Subcommand } from '../command';

interface CommandFile {
  readonly command: Subcommand;
}

/** Only the command that is asked for is loaded, so `check` starts without what the others import. */
export const COMMANDS: Readonly<Record<string, () => CommandFile>> = {
  check: () => require('./check') as CommandFile,
  synth: () => require('./synth') as CommandFile,
  plan: () => require('./plan') as CommandFile,
  diff: () => require('./diff') as CommandFile,
  status: () => require('./status') as CommandFile,
  explain: () => require('./explain') as CommandFile,
};
