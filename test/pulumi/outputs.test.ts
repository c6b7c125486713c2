import * as pulumi from '@pulumi/pulumi';
import { App } from 'cdk8s';
import { WorkerGroup } from '../../src';
import { fromOutput, Manifests } from '../../src/pulumi';
import { resolveText } from '../../src/pulumi/outputs';
import { rayCluster } from '../support/constructs';
import { addObject, deploy, runProgram, secretOf, unknownOutput, valueOf } from '../support/pulumi';

const later = (value: string) => fromOutput(pulumi.output(value));
const base64 = (text: string) => Buffer.from(text).toString('base64');

function withConfigMap(data: object) {
  const app = new App();
  addObject(app, 'v1', 'ConfigMap', { name: 'a' }, { data });
  return app;
}

test('an Output arrives alone, inside a string, as a key and through base64', async () => {
  const [one, two] = [later("$& '1"), fromOutput(Promise.resolve('two'))];
  const [resource] = await deploy(
    withConfigMap({ a: one, b: `${two}/${one}/${two}`, [two]: one, c: base64(`x${one}`) }),
  );
  expect(resource!.inputs.data).toEqual({ a: "$& '1", b: "two/$& '1/two", two: "$& '1", c: base64("x$& '1") });
});

test('one Output is one value to the checker, and a plain string stays known', () => {
  const output = pulumi.output('ml');
  expect(fromOutput(output)).toBe(fromOutput(output));
  expect(fromOutput('ml')).toBe('ml');
  expect(() => fromOutput(undefined as any)).toThrow('takes an Output');
});

test('a preview lists every resource, and all that is known of it', async () => {
  const resources = await runProgram(
    () => {
      const app = new App();
      const namespace = fromOutput(unknownOutput());
      addObject(app, 'v1', 'Namespace', { name: namespace });
      rayCluster(app, { namespace, image: `${fromOutput(unknownOutput())}:v1` });
      return new Manifests('m', { app });
    },
    { preview: true },
  );
  expect(resources.map(({ name, needs }) => [name, needs])).toEqual([
    ['m:Namespace@Namespace--*', []],
    ['m:RayCluster@demo', ['m:Namespace@Namespace--*']],
  ]);
  expect(resources[1]!.inputs.spec.rayVersion).toBe('2.56.0');
  expect(JSON.stringify(resources.map(({ inputs }) => inputs))).not.toContain('unresolved');
});

test('a secret stays secret', async () => {
  const [resource] = await deploy(withConfigMap({ url: `db://${fromOutput(pulumi.secret('hunter2'))}@host` }));
  expect(resource!.inputs.data).toEqual(secretOf({ url: 'db://hunter2@host' }));
});

test('an error names the place and never the value', async () => {
  const text = `run ${fromOutput(pulumi.secret('hunter 2'))}`;
  const output = resolveText(text, 'RayJob a, spec.entrypoint', 'shell-line');
  for (const part of [(output as any).isKnown, (output as any).isSecret, (output as any).allResources()]) {
    part.catch(() => undefined);
  }
  const error = await valueOf(output).catch((thrown) => thrown);
  expect(error.message).toMatch(/^RayJob a, spec.entrypoint: an Output inside a shell line/);
  expect(error.message).not.toContain('hunter');
});

test.each([
  ['upper-cased', (text: string) => text.toUpperCase()],
  ['cut', (text: string) => text.slice(0, -2)],
  ['encoded within other text', (text: string) => `Basic ${base64(`user:${text}`)}`],
])('a placeholder that was %s is an error', async (_, mangle) => {
  await expect(deploy(withConfigMap({ a: mangle(later('x')) }))).rejects.toThrow('was cut, altered or encoded');
});

test.each([(text: string) => text, base64])('a placeholder never reaches plain YAML (%#)', (encode) => {
  const app = withConfigMap({ a: encode(later('x')) });
  rayCluster(app);
  expect(() => app.synthYaml()).toThrow('would reach plain YAML');
});

test('a value that is needed at synth says so', () => {
  const needed = 'is not known until deployment, but is needed at synth';
  expect(() => rayCluster(new App(), { rayVersion: later('2.56.0') })).toThrow(`\`rayVersion\` ${needed}`);
  expect(() => new WorkerGroup(rayCluster(), 'w', { memory: `${later('4')}Gi` })).toThrow(`\`memory\` ${needed}`);
  expect(() => rayCluster(new App(), { image: pulumi.output('x') as any })).toThrow('through `fromOutput`');
});
