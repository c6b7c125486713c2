import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { loadAll } from 'js-yaml';

/** A node of an OpenAPI schema. Only the keywords that the generator reads are named. */
export interface OpenApiSchema {
  readonly $ref?: string;
  readonly type?: string;
  readonly properties?: Readonly<Record<string, OpenApiSchema>>;
  readonly additionalProperties?: OpenApiSchema;
  readonly items?: OpenApiSchema;
  readonly required?: readonly string[];
  readonly enum?: readonly unknown[];
  readonly default?: unknown;
  readonly 'x-kubernetes-int-or-string'?: boolean;
  readonly 'x-kubernetes-validations'?: readonly { readonly rule: string }[];
}

/** One served version of one kind. */
export interface ServedKind {
  readonly apiVersion: string;
  readonly kind: string;
  readonly namespaced: boolean;
  readonly storage: boolean;
  readonly deprecated: boolean;
  /** The name of the folder that held the CRD, such as `kuberay-1.7.0`. */
  readonly release: string;
  readonly schema: OpenApiSchema;
}

interface Crd {
  readonly kind: string;
  readonly spec: {
    readonly group: string;
    readonly scope: string;
    readonly names: { readonly kind: string };
    readonly versions: readonly {
      readonly name: string;
      readonly served: boolean;
      readonly storage: boolean;
      readonly deprecated?: boolean;
      readonly schema: { readonly openAPIV3Schema: OpenApiSchema };
    }[];
  };
}

/** The checker reads the status of these kinds. Any other status is left out. */
const STATUS_IS_READ = new Set(['AdmissionCheck']);

/**
 * Every served version of every CRD under a folder. The first schema to use a type name defines that type, so storage
 * versions come first, and KubeRay's first among them.
 */
export function readCrds(folder: string): ServedKind[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => /\.ya?ml$/.test(file));
  const kinds = files.sort().flatMap((file) => readFile(join(folder, file)));
  if (kinds.length === 0) throw new Error(`${folder} holds no CustomResourceDefinition`);
  const rank = ({ storage, apiVersion }: ServedKind): number =>
    (storage ? 0 : 2) + (apiVersion.startsWith('ray.io/') ? 0 : 1);
  return kinds.sort((a, b) => rank(a) - rank(b));
}

function readFile(file: string): ServedKind[] {
  const documents = loadAll(readFileSync(file, 'utf8')) as (Crd | null)[];
  return documents
    .filter((document): document is Crd => document?.kind === 'CustomResourceDefinition')
    .flatMap(({ spec }) =>
      spec.versions
        .filter((version) => version.served)
        .map((version) => ({
          apiVersion: `${spec.group}/${version.name}`,
          kind: spec.names.kind,
          namespaced: spec.scope === 'Namespaced',
          storage: version.storage,
          deprecated: version.deprecated ?? false,
          release: basename(dirname(file)),
          schema: withoutStatus(spec.names.kind, version.schema.openAPIV3Schema),
        })),
    );
}

function withoutStatus(kind: string, schema: OpenApiSchema): OpenApiSchema {
  if (STATUS_IS_READ.has(kind)) return schema;
  const fields = Object.entries(schema.properties ?? {}).filter(([field]) => field !== 'status');
  return { ...schema, properties: Object.fromEntries(fields) };
}
