import type { OpenApiSchema, ServedKind } from './crds';
import type { Definitions } from './definitions';
import { kindName } from './names';

/** The typed view of `schema-data.json`. */
export const SCHEMA_ACCESSOR = `import schema from './schema-data.json';

/** A node of a CRD's OpenAPI schema. One with a \`$ref\` has nothing else. */
export interface CrdSchema {
  readonly $ref?: string;
  readonly type?: 'array' | 'boolean' | 'integer' | 'number' | 'object' | 'string';
  readonly format?: string;
  readonly default?: unknown;
  readonly enum?: readonly string[];
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly properties?: Readonly<Record<string, CrdSchema>>;
  readonly additionalProperties?: CrdSchema;
  readonly required?: readonly string[];
  readonly maxProperties?: number;
  readonly items?: CrdSchema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly 'x-kubernetes-int-or-string'?: boolean;
  readonly 'x-kubernetes-list-type'?: 'map' | 'set';
  readonly 'x-kubernetes-list-map-keys'?: readonly string[];
  readonly 'x-kubernetes-preserve-unknown-fields'?: boolean;
}

/** One served version of one kind. */
export interface CrdKind {
  readonly apiVersion: string;
  readonly kind: string;
  readonly namespaced: boolean;
  readonly storage: boolean;
  readonly deprecated: boolean;
  /** The upstream release that the CRD comes from, such as \`kuberay-1.7.0\`. */
  readonly release: string;
  /** Its key in \`CRD_DEFINITIONS\`. */
  readonly definition: string;
}

export const CRD_KINDS: readonly CrdKind[] = schema.kinds;

export const CRD_DEFINITIONS = schema.definitions as Readonly<Record<string, CrdSchema>>;
`;

/** Plain JSON Schema, with a line for each definition, so that a new release gives a readable diff. */
export function emitSchema(kinds: readonly ServedKind[], { byName }: Definitions): string {
  const rows = kinds.map((kind) => JSON.stringify({ ...kind, schema: undefined, definition: kindName(kind) }));
  const definitions = [...byName.keys()].sort().map((name) => `"${name}":${JSON.stringify(byName.get(name))}`);
  return `{"kinds":[\n${rows.join(',\n')}\n],"definitions":{\n${definitions.join(',\n')}\n}}\n`;
}

/** The CEL expressions that apply when an object is created, for the tests to compare the hand-written rules with. */
export function emitCelRules(kinds: readonly ServedKind[]): string {
  const rows = kinds.flatMap(({ apiVersion, kind, schema }) =>
    celRules(schema, []).map((rule) => JSON.stringify({ apiVersion, kind, ...rule })),
  );
  return `[\n${rows.join(',\n')}\n]\n`;
}

/** In a path, `*` stands for each item of a list or value of a map. */
function celRules(schema: OpenApiSchema, path: readonly string[]): { path: readonly string[]; rule: string }[] {
  if (path[0] === 'status') return [];
  const own = (schema['x-kubernetes-validations'] ?? []).filter(({ rule }) => !rule.includes('oldSelf'));
  const each = schema.items ?? schema.additionalProperties;
  return [
    ...own.map(({ rule }) => ({ path, rule })),
    ...Object.entries(schema.properties ?? {}).flatMap(([field, child]) => celRules(child, [...path, field])),
    ...(each ? celRules(each, [...path, '*']) : []),
  ];
}
