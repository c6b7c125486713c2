// The constructs quote a plain value for each program that reads it. An Output must end up the same.
import * as pulumi from '@pulumi/pulumi';
import { App } from 'cdk8s';
import { load } from 'js-yaml';
import { RayJobChart, type RayJobChartProps } from '../../src';
import { fromOutput } from '../../src/pulumi';
import { withOutputs } from '../../src/pulumi/outputs';
import { valueOf } from '../support/pulumi';
import { AWKWARD, rayVersion } from '../support/ray-charts';

type Props = (value: string) => Partial<RayJobChartProps>;

async function jobSpec(props: Partial<RayJobChartProps>) {
  const chart = new RayJobChart(new App(), 'job', { rayVersion, entrypoint: 'true', ...props });
  const { spec } = await valueOf(pulumi.output(withOutputs(chart.apiObject.toJson())));
  return { ...spec, runtimeEnvYAML: load(spec.runtimeEnvYAML ?? '{}') };
}

const ANY_VALUE: Record<string, Props> = {
  'a start parameter': (value) => ({ head: { rayStartParams: { 'node-name': value, 'temp-dir': `/a b/${value}` } } }),
  'the runtime environment': (value) => ({ runtimeEnv: { envVars: { A: value, B: `$x ${value}` } } }),
  'the metadata': (value) => ({ jobMetadata: { owner: value } }),
  'a whole entrypoint': (value) => ({ entrypoint: value }),
  'a whole command': (value) => ({ beforeStart: [value], afterReady: [value] }),
};

const PLAIN_WORD: Record<string, Props> = {
  'a part of an entrypoint': (value) => ({ entrypoint: `run "${value}" && done` }),
  'a part of a command': (value) => ({ beforeStart: [['get', value]], afterReady: [`get "${value}"`] }),
};

describe.each(['K8sJobMode', 'HTTPMode'] as const)('in %s', (submissionMode) => {
  const expectAlike = async (props: Props, value: string) =>
    expect(await jobSpec({ submissionMode, ...props(fromOutput(pulumi.output(value))) })).toEqual(
      await jobSpec({ submissionMode, ...props(value) }),
    );

  test.each(Object.entries(ANY_VALUE))('%s takes any value', async (_, props) => {
    for (const value of [AWKWARD.join(' '), 'a && b', 'on', '1e3']) await expectAlike(props, value);
  });

  test.each(Object.entries(PLAIN_WORD))('%s takes a plain word', (_, props) => expectAlike(props, 's3://b/k=1'));
});
