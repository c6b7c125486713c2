import { App } from 'cdk8s';
import { load } from 'js-yaml';
import { RayJobChart, type RayJobChartProps } from '../../../../src';
import { expandAsKubelet, shellQuote } from '../../../../src/scheduling/ray/shell/quote';
import { AWKWARD, rayVersion, runRecorded, soundObjects } from '../../../support/ray-charts';

function jobSpec(props: Partial<RayJobChartProps>) {
  const app = new App();
  new RayJobChart(app, 'job', { rayVersion, entrypoint: 'true', ...props });
  return soundObjects(app)[0].spec;
}

/** The arguments that `ray job submit` gets from this part of the submitter's line. */
function submitted(line: string): string[] {
  const expanded = expandAsKubelet(`ray job submit ${line} ;`, (name) => (name === 'HOME' ? '/home/ray' : undefined));
  const { calls } = runRecorded(['/bin/bash', '-ce', '--', expanded]);
  expect(calls).toHaveLength(1);
  return calls[0]!.slice(3);
}

/** Python's `list2cmdline`, with which Ray's CLI joins its arguments. */
function windowsQuote(word: string): string {
  const escaped = word.replace(/(\\*)"/g, '$1$1\\"');
  return /[ \t]|^$/.test(word) ? `"${escaped.replace(/\\+$/, '$&$&')}"` : escaped;
}

describe.each([
  ['K8sJobMode', windowsQuote],
  ['SidecarMode', windowsQuote],
  ['K8sJobMode', shellQuote],
  ['HTTPMode', undefined],
] as const)('%s, joined by %p', (submissionMode, quote) => {
  const run = (entrypoint: string | string[]) => {
    const line = jobSpec({ submissionMode, entrypoint }).entrypoint;
    return runRecorded(['/bin/sh', '-c', quote ? submitted(line).map(quote).join(' ') : line]);
  };

  test.each([[['--epochs=3']], [['a b', "it's", '', '#', '*']], [AWKWARD]])(
    'arguments arrive as written: %j',
    (args) => {
      expect(run(['record', ...args]).calls).toEqual([['record', ...args]]);
    },
  );

  test('a script runs on the cluster, and its status counts', () => {
    const { calls, status } = run('record "$HOME" && record b # done\nexit 3\n');
    expect(calls).toEqual([
      ['record', '/home/ray'],
      ['record', 'b'],
    ]);
    expect(status).toBe(3);
  });
});

test('plain words stay readable', () => {
  expect(jobSpec({ entrypoint: ['python', 'train.py', '--lr=0.1'] }).entrypoint).toBe('python train.py --lr=0.1');
});

test('the runtime environment and the metadata reach Ray as written', () => {
  const envVars = Object.fromEntries([...AWKWARD, 'on', '1e3'].map((value, index) => [`V${index}`, value]));
  const props = { runtimeEnv: { envVars }, jobMetadata: envVars };
  const viaSubmitter = (value: unknown) => JSON.parse(submitted(JSON.stringify(JSON.stringify(value)))[0]!);
  const { runtimeEnvYAML, metadata } = jobSpec(props);
  expect(viaSubmitter(load(runtimeEnvYAML))).toEqual({ env_vars: envVars });
  expect(viaSubmitter(metadata)).toEqual(envVars);
  expect(load(jobSpec({ ...props, submissionMode: 'HTTPMode' }).runtimeEnvYAML)).toEqual({ env_vars: envVars });
});
