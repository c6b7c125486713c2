import { loadOptions } from '../../src/cli/settings';
import { rayCluster } from '../../src/scheduling/rules/examples';
import { folderWith, rayfit, yaml } from '../support/cli';

const typo = yaml(rayCluster({ spec: { rayVerison: '2.56.0' } }));
const checkWith = (settings: string, more = {}, flags = '') =>
  rayfit(`check a.yaml${flags}`, { files: { 'a.yaml': typo, '.rayfitrc.yaml': settings, ...more } });

test.each([
  ['# nothing', 1],
  ['rules:\n  unknown-field: off', 0],
  ['suppressions:\n  - { rule: unknown-field, name: demo, reason: a fork }', 0],
  ['suppressions:\n  - { rule: unknown-field, name: other, reason: a fork }', 1],
])('the settings %j give exit %d', async (settings, code) => {
  expect(await checkWith(settings)).toMatchObject({ code, stderr: '' });
});

test('flags are laid over the file, gate by gate', () => {
  const cwd = folderWith({
    's.yaml':
      'kuberayVersion: 1.5\nextendedResourceToleration: yes\nfeatureGates: { RayCronJob: true, RayClusterMTLS: true }',
  });
  expect(
    loadOptions({ settings: 's.yaml', kuberayVersion: '1.6', featureGates: { RayCronJob: false } }, { cwd } as never),
  ).toMatchObject({
    kuberayVersion: '1.6',
    extendedResourceToleration: true,
    featureGates: { RayCronJob: false, RayClusterMTLS: true },
  });
});

test.each([
  ['rules:\n  unknown-feild: off', '', /\.rayfitrc\.yaml:2:3: .*\n.*did you mean `unknown-field`/],
  ['suppressions:\n  - rule: unknown-field', '', /\.rayfitrc\.yaml:2:5: .*no reason/],
  ['a: [', '', /\.rayfitrc\.yaml:1:/],
  ['- a', '', /\.rayfitrc\.yaml:1:1: .*a list/],
  ['customRules:\n  - ./none.js', '', /\.rayfitrc\.yaml:2:5: `\.\/none\.js` cannot be loaded/],
  ['', ' --settings none.yaml', /none\.yaml.*no such file/],
  ['', ' --kuberay-version 2', /not a supported target/],
  ['', ' --feature-gates RayCronJob', /Name=true/],
  ['', ' --feature-gates RayCronjob=true --feature-gates RayCronJob=true', /did you mean `RayCronJob`/],
])('%j%s is a usage error', async (settings, flags, message) => {
  expect(await checkWith(settings, {}, flags)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

describe("a user's rule", () => {
  const withRule = (check: string) => ({
    'a.yaml': yaml(rayCluster()),
    'conf/s.yaml': 'customRules: [./rule.cjs]',
    'conf/rule.cjs': `module.exports = [{ id: 'acme.owner', severity: 'error', summary: 'No owner.', check: ${check} }];`,
  });

  test('is loaded from beside the settings, reports a line, and can be explained', async () => {
    const files = withRule("() => [{ message: 'm', help: 'h', path: ['metadata', 'labels'] }]");
    const { code, stdout } = await rayfit('check a.yaml --settings conf/s.yaml', { files });
    expect([code, stdout]).toEqual([1, expect.stringContaining('error[acme.owner]: m\n  --> a.yaml:3:1')]);
    expect((await rayfit('explain acme.owner --settings conf/s.yaml', { files })).stdout).toContain('No owner.');
  });

  test('that throws is never a pass', async () => {
    const files = withRule("() => { throw new Error('boom'); }");
    expect(await rayfit('check a.yaml --settings conf/s.yaml', { files })).toMatchObject({
      code: 2,
      stdout: expect.stringContaining('boom'),
    });
  });
});
