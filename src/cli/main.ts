import { isatty } from 'node:tty';
import { EXIT } from './command';
import { run } from './run';

/** Runs the command line on this process's arguments and streams. */
export function main(): void {
  // A reader that leaves early, as `head` does, is no fault, and the exit code still tells the verdict.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.stderr.write(`error: cannot write the output: ${error.message}\n`);
    process.exit(EXIT.trouble);
  });
  process.stderr.on('error', () => undefined);

  // Until there is a verdict, no way of ending may look like a pass.
  process.exitCode = EXIT.trouble;

  void run(process.argv.slice(2), {
    cwd: process.cwd(),
    env: process.env,
    stdin: () => process.stdin,
    stdout: (text) => process.stdout.write(text),
    stderr: (text) => process.stderr.write(text),
    isTerminal: isatty(1),
  }).then((code) => {
    // `process.exit` would cut off output that a pipe has not taken yet.
    process.exitCode = code;
  });
}
