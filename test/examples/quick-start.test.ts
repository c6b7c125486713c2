import { SynthError } from '../../src';
import { runExample, tryExample } from '../support/examples';

test('the quick start fits', () => {
  expect(runExample('quick-start').report.workloads).toMatchObject([{ verdict: 'fits' }]);
});

const withoutTolerations = (source: string) =>
  source
    .replace('  queue,\n', '')
    .replace('App, Chart', 'App, Chart, JsonPatch')
    .replace(
      'app.synth()',
      "cluster.apiObject.addJsonPatch(JsonPatch.remove('/spec/workerGroupSpecs/0/template/spec/tolerations')); app.synth()",
    );
const inGroup = (props: string) => (source: string) =>
  source.replace("gpus: 4, cpu: 40, memory: '256Gi', replicas: 2", props);
const SIZE = "cpu: 40, memory: '256Gi'";

test.each([
  ['8 GPUs a worker', inGroup(`gpus: 8, ${SIZE}, replicas: 2`), /nvidia\.com\/gpu/],
  ['9 replicas', inGroup(`gpus: 4, ${SIZE}, replicas: 9`), /36.*32|32.*36/s],
  ['a selector that no pool has', inGroup(`gpus: 4, ${SIZE}, replicas: 2, nodeSelector: { disk: 'ssd' }`), /disk/],
  [
    'a level that the pool lacks',
    inGroup(`gpus: 4, ${SIZE}, replicas: 2, topology: { required: 'rack' }`),
    /topology/i,
  ],
  ['no queue and no tolerations', withoutTolerations, /nvidia\.com\/gpu=present:NoSchedule/],
])('%s is one error, and nothing is written', (_, edit, evidence) => {
  const { error, files } = tryExample('quick-start', edit);
  expect(error).toBeInstanceOf(SynthError);
  const { report, message } = error as SynthError;
  expect(report.diagnostics).toMatchObject([{ severity: 'error', construct: 'train/gpu' }]);
  expect(message).toMatch(evidence);
  expect(files).toEqual({});
});
