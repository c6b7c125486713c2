import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run } from '../../../src/cli/run';
import type { WorkloadStatus } from '../../../src/scheduling';
import type { ControlPlane } from '../../rig/cluster/control-plane';
import { program } from '../../rig/go';
import { type CommandResult, execute, scratchFolder } from '../../rig/processes';

/** Someone with a folder, kubectl and rayfit, who works in one namespace of the control plane. */
export class User {
  private static namespaces = 0;

  static async inNewNamespace(plane: ControlPlane, name = `day-two-${(User.namespaces += 1)}`): Promise<User> {
    await plane.api.apply({ apiVersion: 'v1', kind: 'Namespace', metadata: { name } });
    return new User(plane, name);
  }

  private readonly folder = scratchFolder();

  private constructor(
    readonly plane: ControlPlane,
    readonly namespace: string,
  ) {}

  /** Gives the file's path. */
  write(name: string, content: string | readonly object[]): string {
    const path = join(this.folder, name);
    writeFileSync(path, typeof content === 'string' ? content : content.map((each) => JSON.stringify(each)).join('\n'));
    return path;
  }

  async kubectl(...args: string[]): Promise<CommandResult> {
    return execute(await program('kubectl'), [...args, '-n', this.namespace], {
      cwd: this.folder,
      env: this.plane.env,
    });
  }

  async apply(objects: readonly object[]): Promise<void> {
    const { code, stderr } = await this.kubectl('apply', '-f', this.write('applied.json', objects));
    if (code !== 0) throw new Error(stderr);
  }

  /** The command line, with nothing in its environment but the control plane and its kubectl. */
  async rayfit(...args: string[]): Promise<CommandResult> {
    const output = { stdout: '', stderr: '' };
    const code = await run(args, {
      cwd: this.folder,
      env: { ...this.plane.env, PATH: dirname(await program('kubectl')) },
      isTerminal: false,
      stdin: () => [],
      stdout: (text) => (output.stdout += text),
      stderr: (text) => (output.stderr += text),
    });
    return { code, ...output };
  }

  async json<T>(...args: string[]): Promise<T & { code: number | null }> {
    const { code, stdout, stderr } = await this.rayfit(...args, '-n', this.namespace, '--format', 'json');
    if (stdout === '') throw new Error(stderr);
    return { code, ...(JSON.parse(stdout) as T) };
  }

  async status(...args: string[]): Promise<Partial<WorkloadStatus> & { code: number | null }> {
    const { code, workloads } = await this.json<{ workloads: WorkloadStatus[] }>('status', ...args);
    return { code, ...workloads[0] };
  }
}

/** Runs a few at a time, so that no controller falls far behind. */
export async function inTurns<T>(items: readonly T[], atOnce: number, work: (item: T) => Promise<void>): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
}
