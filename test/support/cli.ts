import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { dump } from 'js-yaml';
import { run } from '../../src/cli/run';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A scratch folder that holds these files, and is removed after the tests. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rayfit-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function yaml(...objects: object[]): string {
  return objects.map((object) => dump(object, { noRefs: true })).join('---\n');
}

interface Surroundings {
  cwd?: string;
  files?: Record<string, string | Uint8Array>;
  stdin?: string;
  env?: Record<string, string>;
  isTerminal?: boolean;
}

/** Runs the command line in this process. */
export async function rayfit(args: string | string[], surroundings: Surroundings = {}) {
  const { files, cwd = folderWith(files), stdin = '', env = {}, isTerminal = false } = surroundings;
  const output = { stdout: '', stderr: '' };
  const code = await run(typeof args === 'string' ? args.split(' ') : args, {
    cwd,
    env,
    isTerminal,
    stdin: () => [Buffer.from(stdin)],
    stdout: (text) => (output.stdout += text),
    stderr: (text) => (output.stderr += text),
  });
  return { code, ...output };
}
