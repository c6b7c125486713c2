import { CRD_DEFINITIONS, CRD_KINDS, type CrdSchema } from '../../../../src/imports/schema';
import { crdDefinition } from '../../../../src/scheduling/kubernetes/schema/crd-kinds';
import { walk } from '../../../../src/scheduling/kubernetes/schema/walk';
import { childSchema, holding, smallest } from '../../../support/crd-samples';
import { validateAgainstCrd } from '../../../support/crd-validator';

const PROBES = [true, 0, -1, 101, 0.5, 2 ** 31, '', 'a', 'A b', '1Gi', '1GB', 'a'.repeat(400), [], {}, { typo: 'a' }];
const seen = new Set<CrdSchema>();

/** Each place in the schemas, once, however many kinds share it. */
function* places(schema: CrdSchema, path: string[]): Iterable<[string[], CrdSchema]> {
  yield [path, schema];
  if (seen.has(schema)) return;
  seen.add(schema);
  const keys = schema.items || schema.additionalProperties ? ['*'] : Object.keys(schema.properties ?? {});
  for (const key of keys) yield* places(childSchema(schema, key), [...path, key]);
}

function probesFor(schema: CrdSchema): unknown[] {
  const valid = smallest(schema);
  const item = schema.items && smallest(childSchema(schema, '*'));
  const lists = schema.items ? [[item], [item, item], Array(70).fill(item)] : [];
  const incomplete = (schema.required ?? []).map((key) => ({ ...valid, [key]: undefined }));
  return [valid, ...lists, ...incomplete, ...PROBES, ...(schema.format === 'int64' ? [1e19] : [])];
}

function countFaults(object: object, definition: string): number {
  const { flaws, unknown, missing } = walk({ ...object, metadata: {} }, crdDefinition(definition));
  return flaws.length + unknown.length + missing.length;
}

test.each(CRD_KINDS)('agrees with ajv on every field of $apiVersion $kind', ({ apiVersion, kind, definition }) => {
  const root = CRD_DEFINITIONS[definition]!;
  const fields = Object.keys(root.properties!).filter(
    (key) => !['apiVersion', 'kind', 'metadata', 'status'].includes(key),
  );
  const verdicts = fields
    .flatMap((field) => [...places(childSchema(root, field), [field])])
    .flatMap(([path, schema]) => probesFor(schema).map((probe) => holding(root, path, probe)))
    .map((body) => ({ ...body, apiVersion, kind, metadata: { name: 'a' } }))
    .map((object) => ({ object, ours: countFaults(object, definition), ajv: validateAgainstCrd(object) }));

  expect(verdicts.filter(({ ours, ajv }) => ours > 0 !== ajv.length > 0).slice(0, 3)).toEqual([]);
  expect(new Set(verdicts.map(({ ours }) => ours > 0))).toEqual(new Set([true, false]));
});
