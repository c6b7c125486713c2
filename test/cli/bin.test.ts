// These run the compiled command, as a shell does.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULES } from '../../src/scheduling/rules';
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

test('`check` loads a rule from an ES module, and needs no package', () => {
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
  expect(stderr).toContain('bin.js');
  expect(stderr).not.toContain('node_modules');
});

test('V8 takes the bytecode that the build recorded', () => {
  const probe = `require(${JSON.stringify(join(BIN, '../bundle.js'))}).loadBundle().script.cachedDataRejected`;
  expect(spawnSync(process.execPath, ['-p', probe], { encoding: 'utf8' }).stdout).toBe('false\n');
});

test("the bundle holds no rule's page, and SARIF still has it", () => {
  const { stdout, stderr } = spawnSync(process.execPath, [BIN, 'check', '-', '--format', 'sarif'], {
    input: yaml(rayCluster({ spec: { typo: 1 } })),
    encoding: 'utf8',
  });
  const { explanation, summary } = RULES.find(({ id }) => id === 'unknown-field')!;
  expect(JSON.parse(stdout).runs[0].tool.driver.rules).toMatchObject([{ help: { text: explanation } }]);
  expect(stderr).toBe('');
  expect(readFileSync(join(BIN, '../check.bundle.js'), 'latin1')).not.toContain(summary);
});

test('the bundled `check` reports a fault that the unbundled renderer finds', () => {
  const cwd = folderWith({ 'rayfit.yaml': 'pools: [\n' });
  const { status, stdout } = spawnSync(process.execPath, [BIN, 'check', 'rayfit.yaml'], { cwd, encoding: 'utf8' });
  expect([status, stdout]).toEqual([2, expect.stringContaining('error[invalid-yaml]')]);
});
