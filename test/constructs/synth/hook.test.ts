import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { ApiObject, App, Chart, JsonPatch, Testing } from 'cdk8s';
import { checkApp, configureApp, RayClusterChart, suppress, SynthError, WorkerGroup } from '../../../src';
import { placeholder } from '../../../src/scheduling/model/unresolved';
import { rayCluster, rulesBrokenBy } from '../../support/constructs';

const folder = mkdtempSync(join(tmpdir(), 'rayfit-hook-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => jest.restoreAllMocks());

const TYPO = { spec: { replicaz: 1 } } as any;
const lineOf = (line = 0) => readFileSync(__filename, 'utf8').split('\n')[line - 1];

describe.each<[string, (app: App, chart: Chart) => unknown]>([
  ['app.synth', (app) => app.synth()],
  ['app.synthYaml', (app) => app.synthYaml()],
  ['Testing.synth', (_, chart) => Testing.synth(chart)],
])('%s', (name, synth) => {
  test('checks once, however many charts there are, and again after an edit', () => {
    const app = new App({ outdir: join(folder, name) });
    const check = jest.fn(() => []);
    configureApp(app, { customRules: [{ id: 'test.count', severity: 'error', summary: 'Counts.', check }] });
    const charts = ['a', 'b', 'c'].map((id) => new RayClusterChart(app, id, { rayVersion: '2.56.0' }));
    checkApp(app);
    const callsOfOneCheck = check.mock.calls.length;
    synth(app, charts[0]!);
    expect(callsOfOneCheck).toBeGreaterThan(0);
    expect(check).toHaveBeenCalledTimes(2 * callsOfOneCheck);

    charts[1]!.apiObject.addJsonPatch(JsonPatch.add('/spec/suspended', true));
    charts[2]!.apiObject.addJsonPatch(JsonPatch.add('/spec/suspended', true));
    expect(() => synth(app, charts[0]!)).toThrow(/found 2 errors.*construct: b.*construct: c/s);
  });

  test('refuses a placeholder, which checkApp lets pass', () => {
    const app = new App({ outdir: join(folder, 'never') });
    const cluster = rayCluster(app, { image: `${placeholder(1)}:v1` });
    expect(() => synth(app, cluster)).toThrow(/would reach plain YAML.*containers\[0\]\.image/s);
    expect(existsSync(app.outdir)).toBe(false);
    expect(rulesBrokenBy(app)).toEqual([]);
  });

  test('prints a warning once', () => {
    const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    const app = new App({ outdir: join(folder, name) });
    const cluster = rayCluster(app, { spec: { autoscalerOptions: { idleTimeoutSeconds: 5 } } });
    synth(app, cluster);
    synth(app, cluster);
    expect(write.mock.calls).toEqual([[expect.stringContaining('ignored-autoscaler-options')]]);
  });
});

test('the output is that of cdk8s, with dependencies, nested charts and a chart of its own kind', () => {
  const build = (app: App) => {
    const object = (scope: Chart, id: string) => new ApiObject(scope, id, { apiVersion: 'v1', kind: 'ConfigMap' });
    const outer = new Chart(app, 'outer');
    object(outer, 'first').addDependency(object(outer, 'second'));
    object(new Chart(outer, 'inner'), 'third');
    class Doubled extends Chart {
      override toJson() {
        return [...super.toJson(), ...super.toJson()];
      }
    }
    object(new Doubled(app, 'doubled'), 'fourth');
    return app.synthYaml();
  };
  const checked = new App();
  configureApp(checked);
  expect(build(checked)).toBe(build(new App()));
});

test('a finding names the construct and the line that made it', () => {
  const app = new App();
  const cluster = rayCluster(app);
  new WorkerGroup(cluster, 'good');
  new WorkerGroup(cluster, 'bad', TYPO);
  new ApiObject(new Chart(app, 'raw'), 'flavor', {
    apiVersion: 'kueue.x-k8s.io/v1beta2',
    kind: 'ResourceFlavor',
    ...TYPO,
  });

  const { diagnostics } = checkApp(app);
  expect(diagnostics.map(({ construct, location }) => [construct, location?.file, lineOf(location?.line)])).toEqual([
    ['demo/bad', relative('.', __filename), expect.stringContaining("new WorkerGroup(cluster, 'bad'")],
    ['raw/flavor', relative('.', __filename), expect.stringContaining('new ApiObject(')],
  ]);
  expect(() => app.synthYaml()).toThrow(SynthError);
});

test('a suppression covers its construct and what is in its scope', () => {
  const app = new App();
  const cluster = rayCluster(app);
  suppress(new WorkerGroup(cluster, 'a', TYPO), { rule: 'unknown-field', reason: 'our fork has it' });
  new WorkerGroup(cluster, 'b', TYPO);
  expect(checkApp(app)).toMatchObject({
    diagnostics: [{ construct: 'demo/b' }],
    suppressed: [{ construct: 'demo/a', reason: 'our fork has it' }],
  });
  suppress(app, { rule: 'unknown-field', reason: 'everywhere' });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('a suppression needs a reason and a rule that exists', () => {
  const app = new App();
  expect(() => suppress(app, { rule: 'unknown-field', reason: ' ' })).toThrow('say why');
  suppress(rayCluster(app), { rule: 'unknown-feild', reason: 'why not' });
  expect(() => checkApp(app)).toThrow('did you mean `unknown-field`?');
});

test('an App takes valid options, once', () => {
  const app = new App();
  expect(() => configureApp(app, { kuberayVersion: '1.2' })).toThrow('not a supported target');
  configureApp(app, { kuberayVersion: '1.4' });
  expect(() => configureApp(app)).toThrow('already configured');
});
