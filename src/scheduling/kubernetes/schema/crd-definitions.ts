import { CRD_DEFINITIONS, type CrdSchema } from '../../../imports/schema';
import { extended } from '../../model/extended';
import { cached } from '../../model/memoize';
import { type FieldEntry, FieldTable } from './field-table';
import {
  anything,
  decimal,
  defaulted,
  flag,
  int32,
  int64,
  intOrString,
  listOf,
  mapOf,
  type NumberSchema,
  type ObjectSchema,
  required,
  type Schema,
} from './schema';

/** Gives a definition of the generated schema by name. */
export type Definitions = (name: string) => ObjectSchema;

/** Changes a definition, wherever it is used. */
export type Revision = (schema: ObjectSchema, name: string) => ObjectSchema;

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;
const IGNORE_CASE = '(?i)';

/** The CRDs' definitions in the form that the walk reads. Each is converted on first use. */
export function crdDefinitions(revise: Revision = (schema) => schema): Definitions {
  const converted = new Map<string, ObjectSchema>();
  const definition: Definitions = (name) =>
    cached(converted, name, () => {
      const source = CRD_DEFINITIONS[name];
      if (!source) throw new Error(`the CRDs have no definition \`${name}\``);
      return revise(extended(convertObject(source, definition), { default: source.default }), name);
    });
  return definition;
}

function convertObject(source: CrdSchema, definition: Definitions): ObjectSchema {
  const fields = new FieldTable(() => convertFields(source, definition));
  return { type: 'object', fields, open: source['x-kubernetes-preserve-unknown-fields'] === true };
}

function convertFields(source: CrdSchema, definition: Definitions): FieldEntry[] {
  return Object.entries(source.properties ?? {}).map(([name, property]) => {
    const field = convert(property, definition);
    const schema = property.default === undefined ? field : defaulted(field, property.default);
    return [name, source.required?.includes(name) ? required(schema) : schema];
  });
}

function convert(source: CrdSchema, definition: Definitions): Schema {
  const { $ref, type, items, additionalProperties, pattern } = source;
  if ($ref !== undefined) return definition($ref.slice($ref.lastIndexOf('/') + 1));
  // Only a quantity is an int-or-string with a pattern.
  if (source['x-kubernetes-int-or-string']) return pattern ? { type: 'quantity', strict: true } : intOrString;
  if (additionalProperties) {
    return { ...mapOf(convert(additionalProperties, definition)), maxProperties: source.maxProperties };
  }
  if (items) {
    const uniqueBy = source['x-kubernetes-list-type'] && (source['x-kubernetes-list-map-keys'] ?? []);
    return listOf(convert(items, definition), { minItems: source.minItems, maxItems: source.maxItems, uniqueBy });
  }
  if (type === 'object') return convertObject(source, definition);
  if (type === 'integer' || type === 'number') return convertNumber(source);
  if (type !== 'string') return type === 'boolean' ? flag : anything;
  const form = source.format === 'date-time' ? DATE_TIME : pattern === undefined ? undefined : goRegExp(pattern);
  return { type, enum: source.enum, pattern: form, minLength: source.minLength, maxLength: source.maxLength };
}

function convertNumber({ type, format, minimum, maximum }: CrdSchema): NumberSchema {
  const base = type === 'number' ? decimal : format === 'int32' ? int32 : int64;
  return { ...base, minimum: minimum ?? base.minimum, maximum: maximum ?? base.maximum };
}

function goRegExp(pattern: string): RegExp {
  return new RegExp(pattern.replace(IGNORE_CASE, ''), pattern.includes(IGNORE_CASE) ? 'i' : '');
}
