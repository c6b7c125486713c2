import type { Schema } from './schema';

export type FieldEntry = readonly [name: string, schema: Schema];

interface Contents {
  readonly byName: ReadonlyMap<string, Schema>;
  readonly expected: readonly FieldEntry[];
}

/** An object's fields, listed on first use: a manifest reaches a small part of its kind's schema. */
export class FieldTable implements Iterable<FieldEntry> {
  private contents?: Contents;

  constructor(private readonly list: () => readonly FieldEntry[]) {}

  /** The fields that are required or have a default. */
  get expected(): readonly FieldEntry[] {
    return this.read().expected;
  }

  get names(): string[] {
    return [...this.read().byName.keys()];
  }

  get(name: string): Schema | undefined {
    return this.read().byName.get(name);
  }

  has(name: string): boolean {
    return this.read().byName.has(name);
  }

  [Symbol.iterator](): Iterator<FieldEntry> {
    return this.read().byName.entries();
  }

  private read(): Contents {
    return (this.contents ??= contentsOf(this.list()));
  }
}

function contentsOf(entries: readonly FieldEntry[]): Contents {
  const expected = entries.filter(({ 1: field }) => field.required === true || field.default !== undefined);
  return { byName: new Map(entries), expected };
}
