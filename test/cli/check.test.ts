import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../src/scheduling';
import { queue, QUEUED, rayCluster } from '../../src/scheduling/rules/examples';
import { folderWith, rayfit, yaml } from '../support/cli';

const good = yaml(rayCluster());
const typo = yaml(rayCluster({ metadata: { name: 'typo' }, spec: { rayVerison: '2.56.0' } }));
const warned = yaml(rayCluster({ metadata: { annotations: { 'suppress.rayfit/none-such': 'r' } } }));

async function reportOf(paths: string, surroundings: Parameters<typeof rayfit>[1]) {
  const { code, stdout } = await rayfit(`check --format json ${paths}`, surroundings);
  const report: Report = JSON.parse(stdout);
  return { code, ...report, errors: report.diagnostics.filter(({ severity }) => severity === 'error') };
}

test.each([
  ['check good.yaml', 0],
  ['check typo.yaml', 1],
  ['check warned.yaml', 0],
  ['check warned.yaml --strict', 1],
  ['check', 2],
  ['check missing.yaml', 2],
  ['check empty.yaml', 2],
  ['check empty.yaml good.yaml', 0],
  ['check -', 2],
  ['check - good.yaml', 2],
  ['check ', 2],
  ['check good.yaml --format xml', 2],
  ['chekc', 2],
  ['--help', 0],
  ['check --help', 0],
  ['--version', 0],
])('`rayfit %s` exits %d', async (args, code) => {
  const files = { 'good.yaml': good, 'typo.yaml': typo, 'warned.yaml': warned, 'empty.yaml': '# nothing\n' };
  expect(await rayfit(args, { files })).toMatchObject({ code });
});

test('text shows the true line, and colour only on a terminal', async () => {
  const line = typo.split('\n').indexOf('  rayVerison: 2.56.0') + 1;
  const textOn = async (more: object) => (await rayfit('check -', { stdin: typo, ...more })).stdout;
  expect(await textOn({})).toContain(`<stdin>:${line}:3`);
  expect(await textOn({})).toContain(`${line} |   rayVerison: 2.56.0`);
  expect(await textOn({ isTerminal: true })).toContain('\u001B[');
  expect(await textOn({ isTerminal: true, env: { NO_COLOR: '1' } })).toBe(await textOn({}));
});

test('a walk says what it passes over', async () => {
  const others = [
    '.git/a.yaml',
    'Chart.yaml',
    'kustomization.yaml',
    'node_modules/a.yaml',
    'notes.yaml',
    'package.json',
    'rayfit.yaml',
    'values.yaml',
  ];
  const files = { 'sub/a.YML': good, 'README.md': 'a: [', ...Object.fromEntries(others.map((name) => [name, 'a: ['])) };
  const { code, objects, unchecked } = await reportOf('.', { files });
  expect([code, objects.checked]).toEqual([0, 1]);
  expect(unchecked.map((entry) => entry.split(': ')[0])).toEqual(others.map((name) => name.split('/')[0]));
});

test('a file that is named is not passed over for lacking a kind', async () => {
  expect(await reportOf('a.yaml', { files: { 'a.yaml': 'spec: {}' } })).toMatchObject({ code: 1 });
});

test('a file is read once, however it is reached', async () => {
  const cwd = folderWith({ 'a.yaml': good });
  symlinkSync('a.yaml', join(cwd, 'b.yaml'));
  symlinkSync('.', join(cwd, 'loop'));
  expect(await reportOf('a.yaml ./a.yaml . b.yaml', { cwd })).toMatchObject({ code: 0, objects: { checked: 1 } });
});

test.each(['text', 'json', 'sarif', 'github'])(
  'an unreadable file is reported in %s, with the others',
  async (format) => {
    const { code, stdout } = await rayfit(`check . --format ${format}`, {
      files: { 'a.yaml': good + good, 'b.yaml': typo },
    });
    expect(code).toBe(2);
    expect(stdout).toMatch(/duplicate-key[^]*unknown-field/);
  },
);

test('when a file is unreadable, an error that it might have cured is only a warning', async () => {
  const queued = yaml(rayCluster({ metadata: QUEUED }), ...queue({}).slice(1));
  const files = { 'queued.yaml': queued, 'typo.yaml': typo, 'cluster-queue.yaml': 'kind: [' };
  const whole = await reportOf('queued.yaml', { files });
  expect(whole.errors.map(({ rule }) => rule)).toEqual(['missing-cluster-queue']);

  const partial = await reportOf('queued.yaml typo.yaml cluster-queue.yaml', { files });
  expect(partial.errors.map(({ rule }) => rule)).toEqual(['invalid-yaml', 'unknown-field']);
  expect(partial.diagnostics).toContainEqual(
    expect.objectContaining({ rule: 'missing-cluster-queue', severity: 'warning' }),
  );
  expect(partial.workloads.map(({ verdict }) => verdict)).toEqual(['unknown', 'never']);
});
