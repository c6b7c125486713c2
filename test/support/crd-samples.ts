import { CRD_DEFINITIONS, type CrdSchema } from '../../src/imports/schema';

export function resolved(schema: CrdSchema): CrdSchema {
  return schema.$ref ? CRD_DEFINITIONS[schema.$ref.split('/').at(-1)!]! : schema;
}

/** The schema of a field, or of any item or map value where the key is not a field's. */
export function childSchema(schema: CrdSchema, key: string): CrdSchema {
  return resolved(schema.properties?.[key] ?? schema.items ?? schema.additionalProperties!);
}

const TEXTS = ['a', '1', '1m', '@daily', '2026-01-01T00:00:00Z'];

/** A valid value with only what its schema requires. */
export function smallest(schema: CrdSchema): any {
  // Of the selector operators, `Exists` needs no values beside it.
  if (schema.enum) return schema.enum.includes('Exists') ? 'Exists' : schema.enum[0];
  if (schema.type === 'boolean') return true;
  if (schema.type === 'array')
    return Array.from({ length: schema.minItems ?? 0 }, () => smallest(childSchema(schema, '*')));
  if (schema.type === 'object') {
    return Object.fromEntries((schema.required ?? []).map((key) => [key, smallest(childSchema(schema, key))]));
  }
  if (schema.type !== 'string') return schema.minimum ?? 1;
  if (schema.format === 'date-time') return TEXTS.at(-1);
  return TEXTS.find((text) => new RegExp(schema.pattern?.replace('(?i)', '') ?? '').test(text));
}

/** The smallest value that holds `leaf` at a path, in which `*` stands for an item or a map value. */
export function holding(schema: CrdSchema, [key, ...rest]: readonly string[], leaf: unknown): any {
  if (key === undefined) return leaf;
  const inner = holding(childSchema(schema, key), rest, leaf);
  return schema.type === 'array' ? [inner] : { ...smallest(schema), [key]: inner };
}
