import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, Yaml, YamlOutputType } from 'cdk8s';
import { RayClusterChart } from '../../../src';

let outdir: string;
beforeEach(() => {
  outdir = mkdtempSync(join(tmpdir(), 'rayfit-staged-'));
});
afterEach(() => {
  jest.restoreAllMocks();
  rmSync(outdir, { recursive: true });
});

function twoClusters(yamlOutputType?: YamlOutputType) {
  const app = new App({ outdir, yamlOutputType });
  for (const name of ['one', 'two']) new RayClusterChart(app, name, { rayVersion: '2.56.0' });
  return app;
}
const written = () => readdirSync(outdir, { recursive: true, encoding: 'utf8' }).sort();

test('a write that fails part way leaves the earlier output as it was', () => {
  writeFileSync(join(outdir, 'one.k8s.yaml'), 'earlier');
  const save = Yaml.save.bind(Yaml);
  let visibleMeanwhile: string[] = [];
  jest
    .spyOn(Yaml, 'save')
    .mockImplementationOnce(save)
    .mockImplementationOnce((file) => {
      writeFileSync(file, 'apiVersion: ray');
      visibleMeanwhile = written().filter((name) => name.endsWith('.yaml'));
      throw new Error('no space left on device');
    });

  expect(() => twoClusters().synth()).toThrow('no space left');
  expect([visibleMeanwhile, written()]).toEqual([['one.k8s.yaml'], ['one.k8s.yaml']]);
  expect(readFileSync(join(outdir, 'one.k8s.yaml'), 'utf8')).toBe('earlier');
});

test('folders come out where cdk8s would have put them', () => {
  const app = twoClusters(YamlOutputType.FOLDER_PER_CHART_FILE_PER_RESOURCE);
  app.synth();
  expect(written()).toEqual([
    'one',
    join('one', 'RayCluster.one.k8s.yaml'),
    'two',
    join('two', 'RayCluster.two.k8s.yaml'),
  ]);
  expect(app.outdir).toBe(outdir);
});
