import type { Command } from 'commander';

export const EXIT = {
  ok: 0,
  /** Errors, or warnings under `--strict`. */
  findings: 1,
  /** Bad usage, unreadable input, or a check that could not finish. */
  trouble: 2,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** What a command may touch of its process, so that a test can stand in for it. */
export interface Io {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly stdout: (text: string) => void;
  readonly stderr: (text: string) => void;
  /** Whether standard output is a terminal. */
  readonly isTerminal: boolean;
}

/** What a file in `commands/` exports as `command`. */
export interface Subcommand<Flags = never> {
  /** Gives the command its summary, arguments and flags. */
  readonly declare: (command: Command) => Command;
  readonly run: (args: readonly string[], flags: Flags, io: Io) => ExitCode | Promise<ExitCode>;
}

/** A mistake in the command line or the settings. It is printed with no stack, and the exit code is 2. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}
