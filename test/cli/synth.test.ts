import { parseManifests } from '../../src/manifests';
import { rayfit } from '../support/cli';

const WARNS = 'name: a\nspec: { autoscalerOptions: { idleTimeoutSeconds: 5 } }';
const TOO_BIG =
  'name: a\nhead:\n  cpu: 64\npools: [{ name: p, labels: { a: b }, allocatable: { cpu: 8, memory: 32Gi } }]';
const synth = (text: string, flags = '', others = {}) =>
  rayfit(`synth rayfit.yaml ${flags}`.trim(), { files: { 'rayfit.yaml': text, ...others } });

test('prints only YAML, from a file or from standard input, which `check` passes', async () => {
  const result = await synth('name: a', '--set name=demo --set head.cpu=2');
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(parseManifests(result.stdout)).toMatchObject([{ kind: 'RayCluster', metadata: { name: 'demo' } }]);
  expect(await rayfit('synth -', { stdin: 'name: demo\nhead: { cpu: 2 }' })).toEqual(result);
  expect(await rayfit('check - --strict', { stdin: result.stdout })).toMatchObject({ code: 0 });
});

test.each([
  ['an error of the checker', TOO_BIG, '', 1, /rayfit\.yaml:3:3.*\n +3 \| +cpu: 64/],
  ['a bad prop', 'name: a\nhaed: {}', '', 1, /rayfit\.yaml:2:1\n.*`head`/],
  ['a bad override', 'name: a', '--set head.cpu=lots', 1, /--> --set head\.cpu\n/],
  ['a warning under --strict', WARNS, '--strict', 1, /1 warning, so no YAML/],
  ['bad YAML', 'name: a\nname: b', '', 2, /rayfit\.yaml:2:1/],
  ['a malformed override', 'name: a', '--set name', 2, /path=value/],
  ['nothing to render', 'workloads: []', '', 2, /renders no object/],
])('prints no YAML on %s', async (_, text, flags, code, stderr) => {
  expect(await synth(text, flags)).toEqual({ code, stdout: '', stderr: expect.stringMatching(stderr) });
});

test('warnings go to standard error', async () => {
  const { code, stdout, stderr } = await synth(WARNS);
  expect([code, parseManifests(stdout).length]).toEqual([0, 1]);
  expect(stderr).toMatch(/^warning\[ignored-autoscaler-options\]/);
});

test('flags win over the file, and the file over the settings', async () => {
  const settings = { '.rayfitrc.yaml': "kuberayVersion: '1.4'" };
  const own = "name: a\noptions: { kuberayVersion: '1.6' }";
  expect((await synth('name: a', '', settings)).stdout).toMatch(/^apiVersion(?![^]*authOptions)/);
  expect((await synth(own, '', settings)).stdout).toContain('authOptions');
  expect((await synth(own, '--kuberay-version 1.4')).stdout).toMatch(/^apiVersion(?![^]*authOptions)/);
});

test('shows no value of a variable', async () => {
  const { stderr } = await synth('name: a\nenv:\n  A: 98765\n  B: [hunter2]', '--set env.C=[hunter2]');
  expect(stderr).toContain('env.A');
  expect(stderr).not.toMatch(/98765|hunter2/);
});

test('says what to install', async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock('cdk8s', () => {
      throw Object.assign(new Error("Cannot find module 'cdk8s'"), { code: 'MODULE_NOT_FOUND' });
    });
    const { loadConfigModule } = jest.requireActual('../../src/cli/config');
    expect(loadConfigModule).toThrow(expect.objectContaining({ help: expect.stringContaining('npm install cdk8s') }));
  });
  jest.dontMock('cdk8s');
});

describe('check', () => {
  test('renders a rayfit.yaml that is named, with its options', async () => {
    const { code, stdout } = await rayfit('check rayfit.yaml', { files: { 'rayfit.yaml': TOO_BIG } });
    expect([code, stdout]).toEqual([1, expect.stringContaining('rayfit.yaml:3:3')]);
    const files = { 'a.rayfit.yaml': `${WARNS}\noptions: { rules: { ignored-autoscaler-options: error } }` };
    expect(await rayfit('check a.rayfit.yaml', { files })).toMatchObject({ code: 1 });
  });

  test('reports its bad props', async () => {
    const { code, stdout } = await rayfit('check rayfit.yaml', { files: { 'rayfit.yaml': 'name: a\nhaed: {}' } });
    expect([code, stdout]).toEqual([2, expect.stringContaining('error[invalid-config]')]);
  });
});
