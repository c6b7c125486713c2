import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { waitUntil } from './wait';

export interface CommandOptions {
  readonly cwd?: string;
  /** Laid over this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
}

export interface CommandResult {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const commands = new Set<ChildProcess>();
const daemons = new Set<Daemon>();
const folders = new Set<string>();

// Runs on success, on an uncaught error and on a signal alike.
process.on('exit', () => {
  commands.forEach((command) => command.kill());
  daemons.forEach((daemon) => daemon.kill());
  if (process.env.RAYFIT_CONFORMANCE_KEEP) folders.forEach((folder) => console.error(`kept ${folder}`));
  else folders.forEach((folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));

/** A new folder that is removed when this process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'rayfit-'));
  folders.add(folder);
  return folder;
}

/** Runs a command to its end, whatever its exit code. */
export async function execute(
  file: string,
  args: readonly string[],
  options: CommandOptions & { readonly input?: string } = {},
): Promise<CommandResult> {
  const child = spawn(file, args, { cwd: options.cwd, env: { ...process.env, ...options.env } });
  commands.add(child);
  // A command that ends without reading its input tells why through its exit code.
  child.stdin.on('error', () => undefined).end(options.input);
  try {
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    return { code: child.exitCode, stdout, stderr };
  } finally {
    commands.delete(child);
  }
}

/** The output of a command that must succeed. */
export async function output(...command: Parameters<typeof execute>): Promise<string> {
  const { code, stdout, stderr } = await execute(...command);
  if (code !== 0) throw new Error(`\`${[command[0], ...command[1]].join(' ')}\` failed:\n${stderr}`);
  return stdout;
}

/** A program that runs, in a process group of its own, until it is stopped or this process ends. */
export class Daemon {
  private readonly name: string;
  private readonly logFile: string;
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;

  constructor(file: string, args: readonly string[], options: CommandOptions = {}) {
    this.name = basename(file);
    this.logFile = join(scratchFolder(), `${this.name}.log`);
    const log = openSync(this.logFile, 'a');
    const env = { ...process.env, ...options.env };
    this.child = spawn(file, args, { cwd: options.cwd, env, detached: true, stdio: ['ignore', log, log] });
    closeSync(log);
    this.ended = once(this.child, 'exit');
    daemons.add(this);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get running(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  log(): string {
    return readFileSync(this.logFile, 'utf8');
  }

  assertRunning(): void {
    if (!this.running) throw new Error(`${this.name} has ended. The end of its log:\n${this.log().slice(-3000)}`);
  }

  /** Waits for `probe` to hold, and fails at once if the program ends first. */
  async ready(probe: () => Promise<boolean> | boolean): Promise<void> {
    await waitUntil(`${this.name} to start`, () => (this.assertRunning(), probe()), 300_000);
  }

  kill(): void {
    if (!daemons.delete(this) || this.pid === undefined) return;
    try {
      process.kill(-this.pid, 'SIGKILL');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
  }

  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }
}

/** Stops every daemon that still runs. */
export async function stopDaemons(): Promise<void> {
  await Promise.all([...daemons].map((daemon) => daemon.stop()));
}

/** `{ port: 1 }` as `['--port=1']`. */
export function flags(values: Readonly<Record<string, string | number | boolean>>): string[] {
  return Object.entries(values).map(([name, value]) => `--${name}=${value}`);
}
