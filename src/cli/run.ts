import { Command, CommanderError } from 'commander';
import { ClusterError } from '../live/errors';
import { ManifestError } from '../manifests/error';
import { printable } from '../report/terminal';
import { formatLocation } from '../report/text';
import { EXIT, type ExitCode, type Io, UsageError } from './command';
import { COMMANDS } from './commands';
import { packageVersion } from './version';

const EXIT_CODES = `
Exit codes:
  0  no errors
  1  errors, or warnings with --strict
  2  bad usage, unreadable input, or a check that could not finish`;

/** Runs the command line, given the arguments after the program's name. It never throws. */
export async function run(argv: readonly string[], io: Io): Promise<ExitCode> {
  let code: ExitCode = EXIT.trouble;
  const program = new Command('rayfit')
    .description('Checks that Ray and its neighbours on Kubernetes will schedule, before they are deployed.')
    .version(packageVersion())
    .addHelpText('afterAll', EXIT_CODES)
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({ writeOut: io.stdout, writeErr: io.stderr })
    .exitOverride();

  try {
    const named = Object.entries(COMMANDS).filter(([name]) => name === argv[0]);
    for (const [name, load] of named.length > 0 ? named : Object.entries(COMMANDS)) {
      const { command } = load();
      const declared = command.declare(program.command(name));
      declared.action(async () => {
        code = await command.run(declared.args, declared.opts<never>(), io);
      });
    }
    await program.parseAsync(argv, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.trouble;
    io.stderr(`${describeFailure(error).map(printable).join('\n')}\n`);
    return EXIT.trouble;
  }
}

function describeFailure(error: unknown): string[] {
  if (error instanceof UsageError || error instanceof ClusterError)
    return [`error: ${error.message}`, `  help: ${error.help}`];
  if (error instanceof ManifestError) {
    return [`error: ${formatLocation(error.location)}: ${error.reason}`, `  help: ${error.help}`];
  }
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return ['error: rayfit stopped on a defect of its own', ...detail.split('\n')];
}
