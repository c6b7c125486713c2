// The JSON Schema of rayfit.yaml, from the same zod schemas that read the file.
import { atTop, fileSchema } from '../../src/config/build';
import * as format from '../../src/config/format';
import { jsonSchemaOf } from '../../src/config/plain-props';
import { CODE_ONLY_KEY, REFERENCE_KEY } from '../../src/constructs/props/schemas';
import { isMapping } from '../../src/scheduling/model/mapping';

export type Schema = Record<string, unknown>;

/** Adds descriptions to the schema of a class's props. */
export type Describe = (className: string, schema: Schema) => Schema;

/** In characters. A prop's schema that is longer is written once, however many entries have it. */
const WORTH_SHARING = 200;

export function mapValues(object: unknown, change: (value: unknown, key: string) => unknown): Schema {
  return Object.fromEntries(Object.entries(object as Schema).map(([key, value]) => [key, change(value, key)]));
}

export function configSchema(describe: Describe = (_, schema) => schema): Schema {
  const entry = ({ className, schema, defaults }: format.EntryType): Schema =>
    withDefaults(describe(className, forYaml(jsonSchemaOf(schema)) as Schema), defaults);
  const workload = (adapt = (type: format.EntryType) => type): Schema =>
    [...format.WORKLOADS]
      .filter(([kind]) => kind !== format.DEFAULTS.kind)
      .reduce(
        (otherwise, [kind, type]) => when('kind', kind, entry(adapt(type)), otherwise),
        entry(adapt(format.WORKLOADS.get(format.DEFAULTS.kind) as format.EntryType)),
      );
  const sections: Record<format.Section, Schema> = {
    pools: entry(format.POOL),
    computeTemplates: entry(format.COMPUTE_TEMPLATE),
    queues: when('external', true, entry(format.EXTERNAL_QUEUE), entry(format.QUEUE)),
    workloads: workload(),
    workerGroups: entry(format.WORKER_GROUP),
  };
  const hasNoWorkloadAtTop = {
    anyOf: [{ required: ['workloads'] }, { propertyNames: { enum: Object.keys(format.FILE_SHAPE) }, minProperties: 1 }],
  };
  return withSharedProps({
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'rayfit.yaml',
    description: 'Node pools, queues and Ray workloads, for `rayfit synth`.',
    type: 'object',
    if: hasNoWorkloadAtTop,
    then: forYaml(jsonSchemaOf(fileSchema)),
    else: workload(atTop),
    definitions: sections,
  });
}

function when(key: string, value: unknown, then: Schema, otherwise: Schema): Schema {
  return { type: 'object', if: { properties: { [key]: { const: value } }, required: [key] }, then, else: otherwise };
}

/** References become names, sections lead to their entries, and forms that only code can write go. */
function forYaml(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.filter((form) => !isMapping(form) || !form[CODE_ONLY_KEY]).map(forYaml);
  if (!isMapping(schema)) return schema;
  const { $schema, [REFERENCE_KEY]: reference, [format.SECTION_KEY]: section, ...rest } = schema;
  return {
    ...mapValues(rest, forYaml),
    ...(reference !== undefined && { type: 'string' }),
    ...(section !== undefined && { items: { $ref: `#/definitions/${String(section)}` } }),
  };
}

function withDefaults(schema: Schema, defaults: format.Mapping): Schema {
  const withDefault = (prop: unknown, key: string): unknown => {
    if (!Object.hasOwn(defaults, key)) return prop;
    const description = String((prop as Schema).description ?? '').replace(/ Default: .*/, '');
    return { ...(prop as Schema), description: `${description} Default: ${String(defaults[key])}.`.trim() };
  };
  return {
    ...schema,
    properties: mapValues(schema.properties, withDefault),
    required: (schema.required as string[] | undefined)?.filter((key) => !Object.hasOwn(defaults, key)),
  };
}

function withSharedProps(root: Schema): Schema {
  const names = new Map<string, string>();
  const shared: Schema = {};
  const share = (given: unknown, key: string): unknown => {
    const prop = visit(given);
    const text = JSON.stringify(prop);
    if (text.length < WORTH_SHARING) return prop;
    if (!names.has(text)) {
      const namesakes = Object.keys(shared).filter((name) => name.startsWith(`${key}-`));
      const name = `${key}-${namesakes.length + 1}`;
      names.set(text, name);
      shared[name] = prop;
    }
    return { $ref: `#/definitions/${names.get(text)}` };
  };
  const visit = (schema: unknown): unknown => {
    if (Array.isArray(schema)) return schema.map(visit);
    if (!isMapping(schema)) return schema;
    return mapValues(schema, (value, key) => (key === 'properties' ? mapValues(value, share) : visit(value)));
  };
  const { definitions, ...rest } = visit(root) as Schema;
  return { ...rest, definitions: { ...(definitions as Schema), ...shared } };
}
