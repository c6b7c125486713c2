// These run the compiled command, as a shell does.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { rayCluster } from '../../src/scheduling/rules/examples';
import { folderWith, yaml } from '../support/cli';

const BIN = join(__dirname, '../../lib/cli/bin.js');
const many = yaml(
  ...Array.from({ length: 500 }, (_, n) => rayCluster({ metadata: { name: `c${n}` }, spec: { typo: 1 } })),
);

test('a long report reaches a pipe whole', () => {
  const { status, stdout } = spawnSync(process.execPath, [BIN, 'check', '-', '--format', 'json'], {
    input: many,
    encoding: 'utf8',
  });
  expect([status, JSON.parse(stdout).workloads.length]).toEqual([1, 500]);
});

test('a reader that leaves early changes neither the exit code nor standard error', async () => {
  const child = spawn(process.execPath, [BIN, 'check', '-']);
  child.stdout.destroy();
  child.stdin.end(many);
  const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([code, stderr]).toEqual([1, []]);
});

test('`check` loads a rule from an ES module, and no package but its two', () => {
  const cwd = folderWith({
    'a.yaml': yaml(rayCluster()),
    '.rayfitrc.yaml': 'customRules: [./rule.mjs]',
    'rule.mjs':
      "export default { id: 'acme.x', severity: 'error', summary: 'S.', check: () => [{ message: 'm', help: 'h' }] };",
    'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  });
  const { stdout, stderr } = spawnSync(process.execPath, ['-r', './spy.cjs', BIN, 'check', 'a.yaml'], {
    cwd,
    encoding: 'utf8',
  });
  expect(stdout).toContain('error[acme.x]');
  expect(new Set(stderr.match(/(?<=node_modules[\\/])[\w-]+/g))).toEqual(new Set(['commander', 'js-yaml']));
});
