import { Field, ownValue } from './field';
import { type Bodies, type Kind, modelledKind } from './kinds';
import { entryOf, type Labels } from './labels';
import type { ObjectReference } from './report';

/** A Kubernetes object as plain data. */
export interface KubernetesObject {
  /** Such as `ray.io/v1`. @default - none, which `check` reports */
  readonly apiVersion?: string;
  /** Such as `RayCluster`. @default - none, which `check` reports */
  readonly kind?: string;
  /** The name, namespace, labels and annotations. @default - none, which `check` reports */
  readonly metadata?: {
    readonly name?: string;
    readonly generateName?: string;
    readonly namespace?: string;
    readonly labels?: Readonly<Record<string, string>>;
    readonly annotations?: Readonly<Record<string, string>>;
    readonly [field: string]: unknown;
  };
  readonly [field: string]: unknown;
}

/** Stands for the characters that the API server appends to a `generateName`. */
export const GENERATED_SUFFIX = 'xxxxx';
const LONGEST_GENERATED_PREFIX = 58;

/** One object under check. Past the schema stage, its body has its defaults and the type that it claims. */
export class Manifest<out Body = unknown> {
  readonly apiVersion: string;
  /** As written. */
  readonly kind: string;
  /** Absent for a kind that no rule reads. */
  readonly type: Kind | undefined;
  /** With `generateName`, a name of the form and length that the API server would give. */
  readonly name: string;
  /** `default` when the object states none. It means nothing for a cluster-scoped kind. */
  readonly namespace: string;
  readonly root: Field<Body>;
  readonly labels: Field<Labels | undefined>;
  readonly annotations: Field<Labels | undefined>;
  private readonly metadata: Field;

  /** @param source The value that was given to `check`, which carries the origin. */
  constructor(
    readonly body: Body,
    readonly source: unknown,
  ) {
    this.root = Field.root(this, body);
    this.metadata = this.root.at('metadata');
    this.labels = this.metadata.at('labels') as Field<Labels | undefined>;
    this.annotations = this.metadata.at('annotations') as Field<Labels | undefined>;
    this.apiVersion = textIn(this.root, 'apiVersion') ?? '';
    this.kind = textIn(this.root, 'kind') ?? '';
    this.type = modelledKind(this.apiVersion, this.kind);
    this.name = textIn(this.metadata, 'name') ?? generatedName(textIn(this.metadata, 'generateName'));
    this.namespace = textIn(this.metadata, 'namespace') ?? 'default';
  }

  /** The field that gives the object its name. */
  get nameField(): Field {
    return this.metadata.at(this.hasGeneratedName ? 'generateName' : 'name');
  }

  get hasGeneratedName(): boolean {
    return this.name !== '' && textIn(this.metadata, 'name') === undefined;
  }

  get reference(): ObjectReference {
    const namespace = textIn(this.metadata, 'namespace');
    const name = textIn(this.metadata, 'name') ?? textIn(this.metadata, 'generateName') ?? '';
    return { kind: this.kind, name, ...(namespace !== undefined && { namespace }) };
  }

  label(key: string): string | undefined {
    return entryOf(this.labels.value, key);
  }

  annotation(key: string): string | undefined {
    return entryOf(this.annotations.value, key);
  }

  is<K extends Kind>(...kinds: readonly K[]): this is Manifest<Bodies[K]> {
    return kinds.includes(this.type as K);
  }
}

function textIn(parent: Field, key: string): string | undefined {
  const value = ownValue(parent.value, key);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function generatedName(prefix: string | undefined): string {
  return prefix === undefined ? '' : prefix.slice(0, LONGEST_GENERATED_PREFIX) + GENERATED_SUFFIX;
}

/** For a message: `RayCluster ml/demo`. */
export function describeObject({ kind, name, namespace }: ObjectReference): string {
  return `${kind} ${namespace === undefined ? '' : `${namespace}/`}${name}`.trim();
}
