import type { OpenApiSchema, ServedKind } from './crds';
import { definitionName, typeName, type Definitions } from './definitions';
import { kindName } from './names';

// A CRD leaves its own metadata to the API server, so it has no schema to generate this from.
const OBJECT_META = `export interface ObjectMeta {
  readonly annotations?: Readonly<Record<string, string>>;
  readonly finalizers?: readonly string[];
  readonly generateName?: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly name?: string;
  readonly namespace?: string;
}
`;

/** An interface for each kind, and for each object that they hold. */
export function emitTypes(kinds: readonly ServedKind[], { byName }: Definitions): string {
  const interfaces = new Map([['ObjectMeta', OBJECT_META]]);

  function declare(name: string, fixed = new Map<string, string>()): string {
    if (interfaces.has(name)) return name;
    const { properties = {}, required = [] } = byName.get(name) ?? {};
    const members = Object.entries(properties).map(([field, schema]) => {
      // The API server fills in defaults before it looks for required fields.
      const isNeeded = fixed.has(field) || (required.includes(field) && resolve(schema).default === undefined);
      return `  readonly ${field}${isNeeded ? '' : '?'}: ${fixed.get(field) ?? typeOf(schema)};\n`;
    });
    interfaces.set(name, `export interface ${name} {\n${members.join('')}}\n`);
    return name;
  }

  function resolve(schema: OpenApiSchema): OpenApiSchema {
    return (schema.$ref ? byName.get(definitionName(schema.$ref)) : undefined) ?? schema;
  }

  function typeOf(schema: OpenApiSchema): string {
    if (schema.$ref) return declare(typeName(definitionName(schema.$ref)));
    if (schema.enum) return schema.enum.map(literal).join(' | ');
    if (schema['x-kubernetes-int-or-string']) return 'number | string';
    if (schema.items) return `readonly ${typeOf(schema.items).replace(/^.* .*$/, '($&)')}[]`;
    if (schema.additionalProperties) return `Readonly<Record<string, ${typeOf(schema.additionalProperties)}>>`;
    if (schema.type === 'object') return 'Readonly<Record<string, unknown>>';
    return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown');
  }

  for (const kind of kinds) {
    const header = { apiVersion: literal(kind.apiVersion), kind: literal(kind.kind), metadata: 'ObjectMeta' };
    declare(kindName(kind), new Map(Object.entries(header)));
  }
  return [...interfaces.keys()]
    .sort()
    .map((name) => interfaces.get(name))
    .join('\n');
}

function literal(value: unknown): string {
  return typeof value === 'string' ? `'${value}'` : JSON.stringify(value);
}
