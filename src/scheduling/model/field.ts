import type { Manifest } from './manifest';

/** The keys and indexes that lead from the top of an object to one of its values. */
export type Path = readonly (string | number)[];

type Present<T> = NonNullable<T>;
type Absence<T> = Extract<T, undefined>;
type Child<T, K extends keyof Present<T>> =
  Present<T>[K] | Absence<T> | (string extends keyof Present<T> ? undefined : never);
type Item<T> = Present<T> extends readonly (infer Element)[] ? Element : never;

/** A value in a manifest that knows where it is, so that a finding can point at it. The value may be absent. */
export class Field<out T = unknown> {
  static root<T>(manifest: Manifest, value: T): Field<T> {
    return new Field(manifest, value);
  }

  private constructor(
    readonly manifest: Manifest,
    readonly value: T,
    private readonly parent?: Field,
    private readonly key?: string | number,
    /** Whether the value comes from elsewhere, so that what lies within it has no path of its own. */
    private readonly isForeign = false,
  ) {}

  get path(): Path {
    return this.trail().keys;
  }

  private trail(): { readonly keys: (string | number)[]; isClosed: boolean } {
    if (this.parent === undefined || this.key === undefined) return { keys: [], isClosed: this.isForeign };
    const trail = this.parent.trail();
    if (!trail.isClosed) trail.keys.push(this.key);
    trail.isClosed ||= this.isForeign;
    return trail;
  }

  /** What the manifest itself has at this place, whatever an operator or a default puts there. */
  get written(): unknown {
    return this.path.reduce(ownValue, this.manifest.body);
  }

  get<V, K extends keyof Present<V> & (string | number)>(this: Field<V>, key: K): Field<Child<V, K>> {
    return this.child(key) as Field<Child<V, K>>;
  }

  /** A field further down, untyped. */
  at(...path: Path): Field {
    return path.reduce<Field>((field, key) => field.child(key), this);
  }

  private child(key: string | number): Field {
    return new Field(this.manifest, ownValue(this.value, key), this, key);
  }

  /** The elements of a list; none if it is absent. */
  items<V>(this: Field<V>): Field<Item<V>>[] {
    if (!Array.isArray(this.value)) return [];
    return (this.value as Item<V>[]).map((item, index) => new Field(this.manifest, item, this, index));
  }

  /** The entries of a map; none if it is absent. */
  entries<V>(this: Field<Readonly<Record<string, V>> | undefined>): [string, Field<V>][] {
    const map = this.value;
    return map ? Object.keys(map).map((key) => [key, new Field(this.manifest, map[key] as V, this, key)]) : [];
  }

  /** This field, if it has a value. */
  present<V>(this: Field<V>): Field<Present<V>> | undefined {
    return this.value === undefined || this.value === null ? undefined : (this as Field<Present<V>>);
  }

  /** The same place with the value that an operator or a default puts there. */
  holding<V>(value: V): Field<V> {
    return new Field(this.manifest, value, this.parent, this.key, this.isForeign);
  }

  /** A reference with the value that it leads to. A finding about any part of that value points at the reference. */
  standingFor<V>(value: V): Field<V> {
    return new Field(this.manifest, value, this.parent, this.key, true);
  }
}

/** The value under a key, if the container is a map or a list that has it. */
export function ownValue(container: unknown, key: string | number): unknown {
  if (typeof container !== 'object' || container === null) return undefined;
  const value = (container as Record<string | number, unknown>)[key];
  return value === undefined || Object.hasOwn(container, key) ? value : undefined;
}

/** `spec.workerGroupSpecs[0].template.metadata.labels["ray.io/group"]` */
export function formatPath(path: Path): string {
  return path
    .map((key, depth) => {
      if (typeof key === 'number' || !/^[A-Za-z_][\w-]*$/.test(key)) return `[${JSON.stringify(key)}]`;
      return depth === 0 ? key : `.${key}`;
    })
    .join('');
}
