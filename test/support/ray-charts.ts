import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { App } from 'cdk8s';
import { renderApp } from '../../src/constructs/synth/render-app';
import { validateAgainstCrd } from './crd-validator';

export const rayVersion = '2.56.0';

/** Text that a careless shell line would split, expand, run or cut short. */
export const AWKWARD = [
  'a b',
  "it's",
  '"q"',
  '$HOME',
  '${HOME}',
  '$(HOME)',
  '$$',
  '$$(HOME)',
  '`id`',
  'a\nb\n',
  '# c',
  'ray start',
  'x;y&z',
  '\\',
  'a\\"b\\n',
  '*',
  '100%',
  'é!',
];

/** The App's objects, which must pass their CRDs and have no findings. */
export function soundObjects(app: App): any[] {
  const { objects, report } = renderApp(app);
  expect(report.diagnostics).toEqual([]);
  expect(objects.flatMap(validateAgainstCrd)).toEqual([]);
  return [...objects];
}

/** Runs a command with `ray`, `record` and `redis-server` on its path, each of which notes its arguments. */
export function runRecorded([program, ...args]: readonly string[], env: Record<string, string> = {}, rayScript = '') {
  const folder = mkdtempSync(join(tmpdir(), 'rayfit-shell-'));
  const log = join(folder, 'log');
  for (const name of ['ray', 'record', 'redis-server']) {
    const script = `#!/bin/bash\nprintf -v call '%s\\037' ${name} "$@"\nprintf '%s\\036' "$call" >>"$CALLS"\n`;
    writeFileSync(join(folder, name), script + (name === 'ray' ? rayScript : ''), { mode: 0o755 });
  }
  const { status, stdout, stderr } = spawnSync(program!, args, {
    cwd: folder,
    env: { ...env, HOME: '/home/ray', CALLS: log, PATH: `${folder}:${process.env.PATH}` },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const calls = (existsSync(log) ? readFileSync(log, 'utf8') : '')
    .split('\x1e')
    .slice(0, -1)
    .map((call) => call.split('\x1f').slice(0, -1));
  rmSync(folder, { recursive: true });
  return { status, stdout, stderr, calls };
}
