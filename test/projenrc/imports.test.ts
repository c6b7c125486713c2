import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCrds } from '../../projenrc/imports/crds';
import { renderImports } from '../../projenrc/imports/render';
import { CRD_KINDS } from '../../src/imports/schema';

const text = { type: 'string', description: 'Upstream prose.' };
const object = (properties: object, more = {}) => ({ type: 'object', properties, ...more });

function version(name: string, spec: object, more = {}) {
  const openAPIV3Schema = object({ apiVersion: text, kind: text, spec, status: object({ phase: text }) });
  return { name, served: true, storage: true, schema: { openAPIV3Schema }, ...more };
}

function generate(...versions: object[]) {
  const folder = mkdtempSync(join(tmpdir(), 'crds-'));
  const spec = { group: 'example.org', scope: 'Cluster', names: { kind: 'Widget' }, versions };
  try {
    mkdirSync(join(folder, 'widgets-1.0.0'));
    writeFileSync(join(folder, 'widgets-1.0.0', 'w.yaml'), JSON.stringify({ kind: 'CustomResourceDefinition', spec }));
    const files = renderImports(readCrds(folder));
    return {
      types: files.get('src/imports/types.ts')!,
      objects: files.get('src/imports/objects.ts')!,
      schema: JSON.parse(files.get('src/imports/schema-data.json')!),
      celRules: JSON.parse(files.get('test/imports/cel-rules.json')!),
      everything: [...files.values()].join(),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test('types keep real names, and a required field with a default is optional', () => {
  const fields = {
    hostIPC: { type: 'boolean' },
    mode: { type: 'string', enum: ['On', 'Off'], default: 'On' },
    sizes: { type: 'array', items: { 'x-kubernetes-int-or-string': true } },
  };
  const { types, objects, everything } = generate(version('v1', object(fields, { required: ['hostIPC', 'mode'] })));

  expect(types).toContain('readonly hostIPC: boolean;');
  expect(types).toContain("readonly mode?: 'On' | 'Off';");
  expect(types).toContain('readonly sizes?: readonly (number | string)[];');
  expect(objects).toContain('class KubeWidget extends ClusterScopedObject');
  expect(everything).not.toMatch(/Upstream prose|phase/);
});

test('served versions share definitions, and the plain name goes to the storage version', () => {
  const tolerations = { type: 'array', items: object({ key: text }) };
  const { schema } = generate(
    version('v1alpha1', object({}), { served: false, storage: false }),
    version('v1beta1', object({ tolerations, old: text }), { storage: false }),
    version('v1', object({ tolerations })),
  );

  expect(schema.kinds.map((kind: any) => [kind.apiVersion, kind.definition, kind.release])).toEqual([
    ['example.org/v1', 'Widget', 'widgets-1.0.0'],
    ['example.org/v1beta1', 'WidgetV1Beta1', 'widgets-1.0.0'],
  ]);
  expect(Object.keys(schema.definitions).filter((name) => name.startsWith('Toleration'))).toEqual(['Toleration']);
});

test('keeps the CEL rules that apply on creation', () => {
  const rules = [{ rule: "self != ''" }, { rule: 'self == oldSelf' }];
  const names = { type: 'array', items: { ...text, 'x-kubernetes-validations': rules } };

  expect(generate(version('v1', object({ names }))).celRules).toEqual([
    { apiVersion: 'example.org/v1', kind: 'Widget', path: ['spec', 'names', '*'], rule: "self != ''" },
  ]);
});

test('stops rather than lose a constraint or a field', () => {
  const clash = { livenessProbe: object({ a: text }), startupProbe: object({ b: text }) };

  expect(() => generate(version('v1', object({ size: { type: 'integer', multipleOf: 2 } })))).toThrow('multipleOf');
  expect(() => generate(version('v1', object(clash)))).toThrow('two schemas are named Probe');
  expect(() => generate()).toThrow('holds no CustomResourceDefinition');
});

test('the docs name every release that is built in', () => {
  const page = readFileSync(join(__dirname, '../../docs/upstream.md'), 'utf8');
  for (const { release } of CRD_KINDS) expect(page).toContain(`\`${release}\``);
});
