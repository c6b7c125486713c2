import type { OpenApiSchema, ServedKind } from './crds';
import { capitalize, fixedName, kindName } from './names';

const REF_PREFIX = '#/definitions/';

/** Keywords that say nothing about which values are valid. CEL rules are written by hand instead. */
const DROPPED_KEYWORDS = new Set(['description', 'x-kubernetes-map-type', 'x-kubernetes-validations']);

/** Keywords that the checker implements. Any other stops the generator, so that no constraint is lost unnoticed. */
const KNOWN_KEYWORDS = new Set([
  ...['type', 'format', 'default', 'enum', 'pattern', 'anyOf', 'minimum', 'maximum', 'minLength', 'maxLength'],
  ...['properties', 'additionalProperties', 'required', 'maxProperties', 'items', 'minItems', 'maxItems'],
  ...['int-or-string', 'list-type', 'list-map-keys', 'preserve-unknown-fields'].map((name) => `x-kubernetes-${name}`),
]);

/**
 * The object schemas of all kinds, each held once. Where one Go type has several schemas, as the pod has in projects
 * built against different Kubernetes releases, the later ones are `PodSpec_2` and so on, and share the first's type.
 */
export class Definitions {
  readonly byName = new Map<string, OpenApiSchema>();
  private readonly namesByContent = new Map<string, string[]>();

  add(kind: ServedKind): void {
    const name = kindName(kind);
    this.byName.set(name, this.reduce(kind.schema, name, ''));
  }

  /** The schema of `owner.field`, with objects replaced by references. */
  private share(schema: OpenApiSchema, owner: string, field: string): OpenApiSchema {
    if (!schema.properties) return this.reduce(schema, owner, field);
    const fixed = fixedName(owner, field);
    const wanted = fixed ?? owner + capitalize(field);
    const reduced = this.reduce(schema, wanted, '');
    const content = JSON.stringify(reduced);
    const twins = this.namesByContent.get(content) ?? [];
    const mayRename = fixed === undefined && field !== 'spec';
    let name = twins.find((twin) => typeName(twin) === wanted) ?? (mayRename ? twins[0] : undefined);
    if (name === undefined) {
      name = this.define(wanted, reduced);
      this.namesByContent.set(content, [...twins, name]);
    }
    return { $ref: REF_PREFIX + name };
  }

  private define(wanted: string, schema: OpenApiSchema): string {
    const typed = this.byName.get(wanted)?.properties;
    const untyped = Object.keys(schema.properties ?? {}).filter((field) => typed && !Object.hasOwn(typed, field));
    if (untyped.length > 0) {
      throw new Error(`two schemas are named ${wanted}, and the first lacks ${untyped.join(', ')}: see names.ts`);
    }
    let name = wanted;
    for (let variant = 2; this.byName.has(name); variant++) name = `${wanted}_${variant}`;
    this.byName.set(name, schema);
    return name;
  }

  private reduce(schema: OpenApiSchema, owner: string, field: string): OpenApiSchema {
    const kept = Object.entries(schema).filter(
      ([keyword, value]) => !DROPPED_KEYWORDS.has(keyword) && !(keyword.endsWith('list-type') && value === 'atomic'),
    );
    const unknown = kept.find(([keyword]) => !KNOWN_KEYWORDS.has(keyword));
    if (unknown) throw new Error(`${owner} uses the keyword ${unknown[0]}, which the checker does not implement`);

    const { properties, additionalProperties, items } = schema;
    const fields = Object.entries(properties ?? {}).map(
      ([key, value]) => [key, this.share(value, owner, key)] as const,
    );
    return {
      ...Object.fromEntries(kept),
      ...(properties && { properties: Object.fromEntries(fields) }),
      ...(additionalProperties && { additionalProperties: this.share(additionalProperties, owner, field) }),
      ...(items && { items: this.share(items, owner, field) }),
    };
  }
}

export function definitionName(ref: string): string {
  return ref.slice(REF_PREFIX.length);
}

/** The type that a definition has: `PodSpec` for `PodSpec_2`. */
export function typeName(definition: string): string {
  return definition.replace(/_\d+$/, '');
}
