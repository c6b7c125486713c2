import fc from 'fast-check';
import { keepLiteral } from '../../src/constructs/ray/jobs/submission';
import { fill, syntaxAt, UnsafeValue } from '../../src/pulumi/embedding';
import { Manifest } from '../../src/scheduling/model/manifest';
import { placeholder } from '../../src/scheduling/model/unresolved';
import { escapeForKubelet, shellQuote } from '../../src/scheduling/ray/shell/quote';
import { parseYaml } from '../../src/scheduling/yaml';

const P = placeholder(0);
const values = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'a1 \'"\\\n#:,{}[]$&*-é') }),
  fc.constantFrom('yes', 'null', '010', '1e3', '~', P),
);
const always = (check: (value: string) => void) => fc.assert(fc.property(values, check), { seed: 1 });

test('a value stays inside its JSON string', () => {
  always((value) => {
    expect(JSON.parse(fill(`{"a": "x${P}", "b": 1}`, 'text', () => value))).toEqual({ a: `x${value}`, b: 1 });
  });
});

test.each([`a: ${P}\nb: 1`, `a: "${P}"\nb: 1`, `{a: '${P}', b: 1}`, `a: |-\n  ${P}\nb: 1`])(
  'a value stays the string that it is in %j',
  (text) => {
    always((value) => expect(parseYaml(fill(text, 'yaml', () => value))).toEqual({ value: { a: value, b: 1 } }));
  },
);

test('YAML is kept as written where it can be', () => {
  expect(fill(`# note\na:  ${P}`, 'yaml', () => 's3://b/k')).toBe('# note\na:  s3://b/k');
  expect(fill(`port: ${P}\n---\nb: 1`, 'yaml-file', () => '80')).toBe('port: 80\n---\nb: 1');
  expect(fill(`a: "${P}"`, 'yaml-file', () => 'x y')).toBe('a: "x y"');
  expect(() => fill(`a: ${P}`, 'yaml-file', () => 'x\nb: 1')).toThrow(UnsafeValue);
});

test('a start parameter is one shell word, with JSON inside it intact', () => {
  const quote = (text: string) => escapeForKubelet(shellQuote(text));
  always((value) => {
    expect(fill(P, 'shell-word', () => value)).toBe(quote(value));
    expect(fill(quote(`$(A) ${P}`), 'shell-word', () => value)).toBe(quote(`$(A) ${value}`));
    const resources = (key: string) => quote(JSON.stringify({ [key]: 1 }));
    expect(fill(resources(P), 'shell-word', () => value)).toBe(resources(value));
  });
});

test("a job's submitter expands nothing in a value", () => {
  const filled = fill(`a: ${P}`, 'submitted-yaml', () => '$HOME `id`');
  expect(parseYaml(filled)).toEqual({ value: { a: keepLiteral('$HOME `id`') } });
  expect(fill(P, 'submitted-text', () => '$HOME')).toBe(keepLiteral('$HOME'));
});

test.each([
  [{}, ['runtimeEnvYAML'], 'submitted-yaml'],
  [{ submissionMode: 'HTTPMode' }, ['runtimeEnvYAML'], 'yaml'],
  [{}, ['metadata', 'owner'], 'submitted-text'],
  [{ env: [{ name: 'RAYFIT_BEFORE_START_0' }] }, ['env', 0, 'value'], 'evaluated-line'],
  [{ env: [{ name: 'OTHER' }] }, ['env', 0, 'value'], 'text'],
])('in a RayJob with %j, %j is %s', (spec, path, syntax) => {
  const object = { apiVersion: 'ray.io/v1', spec: { entrypoint: 'run', ...spec } };
  expect(syntaxAt(new Manifest(object, object), ['spec', ...path])).toBe(syntax);
});

test('a shell line takes a plain word, or a whole script', () => {
  expect(fill(`run "${P}"`, 'shell-line', () => 's3://b/k')).toBe('run "s3://b/k"');
  expect(fill(P, 'shell-line', () => 'a; b')).toBe('a; b');
  for (const value of ['', 'a b', 'a;b', '$(a)', '"']) {
    expect(() => fill(`run "${P}"`, 'shell-line', () => value)).toThrow(UnsafeValue);
  }
});

test.each([
  ['ray.io/v1', ['spec', 'entrypoint'], [], 'entrypoint'],
  ['ray.io/v1', ['spec', 'serveConfigV2'], [], 'yaml'],
  ['ray.io/v1', ['rayStartParams', 'port'], [], 'shell-word'],
  ['ray.io/v1', ['containers', 0, 'args', 0], ['python'], 'shell-line'],
  ['v1', ['containers', 0, 'args', 0], ['python'], 'text'],
  ['v1', ['containers', 0, 'args', 0], ['/bin/sh', '-ec'], 'shell-line'],
  ['v1', ['data', 'settings.yml'], [], 'yaml-file'],
])('in %s, %j after %j is %s', (apiVersion, path, command, syntax) => {
  const object = { apiVersion, containers: [{ command }] };
  expect(syntaxAt(new Manifest(object, object), path)).toBe(syntax);
});
