import { EXIT } from './command';
import { openOutput } from './output';
import { run } from './run';

/** Runs the command line on this process's arguments and streams. */
export function main(): void {
  const stderr = openOutput(2, () => undefined);
  // A reader that leaves early, as `head` does, is no fault, and the exit code still tells the verdict.
  const stdout = openOutput(1, (error) => {
    if (error.code === 'EPIPE') return;
    stderr.write(`error: cannot write the output: ${error.message}\n`);
    process.exit(EXIT.trouble);
  });

  // Until there is a verdict, no way of ending may look like a pass.
  process.exitCode = EXIT.trouble;

  void run(process.argv.slice(2), {
    cwd: process.cwd(),
    env: process.env,
    stdin: () => process.stdin,
    stdout: stdout.write,
    stderr: stderr.write,
    isTerminal: stdout.isTerminal,
  }).then((code) => {
    process.exitCode = code;
    // This skips V8's teardown, but would cut off output that a pipe has not taken yet.
    if (stdout.isFlushed() && stderr.isFlushed()) process.exit();
  });
}
