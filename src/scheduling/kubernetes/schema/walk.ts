import { extended } from '../../model/extended';
import type { Path } from '../../model/field';
import { isMapping } from '../../model/mapping';
import { isUnresolved } from '../../model/unresolved';
import { counted } from '../../model/wording';
import { type Flaw, quoted } from './fault';
import { asGoReadsQuantity, outOfBounds, scalarFlaw, wrongType } from './scalars';
import { type ListSchema, type MapSchema, type ObjectSchema, type Schema, text } from './schema';

type Entries = Record<string, unknown>;

export interface Walked {
  /** As the API server would store it: with defaults, and without nulls or unknown fields. */
  readonly value: unknown;
  /** Whether the value has the type that its schema describes. */
  readonly typed: boolean;
  readonly flaws: readonly (Flaw & { readonly path: Path })[];
  readonly unknown: readonly Path[];
  readonly missing: readonly Path[];
}

/**
 * Reads a value as the API server does. The input is never changed, and what needs no change is shared with the result.
 * The schema bounds the depth, so a cyclic value ends too.
 */
export function walk(value: unknown, schema: Schema): Walked {
  const walker = new Walker();
  const result = walker.visit(value, schema);
  const { typed, flaws, unknown, missing } = walker;
  return { value: result, typed, flaws, unknown, missing };
}

class Walker {
  typed = true;
  readonly flaws: (Flaw & { readonly path: Path })[] = [];
  readonly unknown: Path[] = [];
  readonly missing: Path[] = [];
  private readonly path: (string | number)[] = [];

  visit(value: unknown, schema: Schema): unknown {
    if (schema.type === 'object' || schema.type === 'map') {
      if (!isMapping(value)) return this.refuse(value, schema, wrongType(value, schema));
      return schema.type === 'object' ? this.visitObject(value, schema) : this.visitMap(value, schema);
    }
    if (schema.type === 'list') {
      if (!Array.isArray(value)) return this.refuse(value, schema, wrongType(value, schema));
      return this.visitList(value, schema);
    }
    const isGoQuantity = schema.type === 'quantity' && !schema.strict && typeof value === 'string';
    const scalar = isGoQuantity ? asGoReadsQuantity(value) : value;
    const flaw = scalarFlaw(scalar, schema);
    return flaw ? this.refuse(value, schema, flaw) : scalar;
  }

  private visitChild(key: string | number, value: unknown, schema: Schema): unknown {
    // Most values are free text.
    if (schema === text && typeof value === 'string') return value;
    if (schema.forgiven) {
      const walked = walk(value, { ...schema, forgiven: false });
      return walked.typed ? walked.value : undefined;
    }
    this.path.push(key);
    const result = this.visit(value, schema);
    this.path.pop();
    return result;
  }

  private visitObject(value: Entries, schema: ObjectSchema): Entries {
    let result = this.visitEntries(value, schema);
    for (const { 0: key, 1: field } of schema.fields.expected) {
      if (Object.hasOwn(result, key)) continue;
      if (field.default === undefined) {
        this.missing.push([...this.path, key]);
        this.typed = false;
      } else {
        if (result === value) result = extended(value, {});
        result[key] = this.visitChild(key, this.defaultOf(field), field);
      }
    }
    return result;
  }

  private defaultOf({ default: given }: Schema): unknown {
    return typeof given === 'function' ? (given as (owner: Path) => unknown)(this.path) : given;
  }

  private visitMap(value: Entries, schema: MapSchema): Entries {
    const result = this.visitEntries(value, schema);
    if (schema.maxProperties !== undefined) this.limitSize(Object.keys(result).length, 0, schema.maxProperties);
    return result;
  }

  private visitEntries(value: Entries, schema: ObjectSchema | MapSchema): Entries {
    let result = value;
    for (const key of Object.keys(value)) {
      const written = value[key];
      const kept = written === null || written === undefined ? undefined : this.visitEntry(key, written, schema);
      if (kept !== undefined && kept === written) continue;
      // The copy has `key` as its own, so assigning to it is safe even for `__proto__`.
      if (result === value) result = extended(value, {});
      if (kept === undefined) Reflect.deleteProperty(result, key);
      else result[key] = kept;
    }
    return result;
  }

  private visitEntry(key: string, value: unknown, schema: ObjectSchema | MapSchema): unknown {
    if (schema.type === 'map') return this.visitChild(key, value, schema.values);
    const field = schema.fields.get(key);
    if (field) return this.visitChild(key, value, field);
    if (schema.open) return value;
    this.unknown.push([...this.path, key]);
    return undefined;
  }

  private visitList(value: readonly unknown[], schema: ListSchema): readonly unknown[] {
    let copy: unknown[] | undefined;
    for (let index = 0; index < value.length; index++) {
      const item = this.visitChild(index, value[index] ?? schema.items.default, schema.items);
      if (item !== value[index]) (copy ??= [...value])[index] = item;
    }
    const result = copy ?? value;
    this.limitSize(result.length, schema.minItems, schema.maxItems);
    if (schema.uniqueBy && result.length > 1) this.findDuplicates(result, schema.uniqueBy);
    return result;
  }

  private limitSize(size: number, least = 0, most = Infinity): void {
    if (size >= least && size <= most) return;
    const has = `has ${counted(size, 'entry', 'entries')}`;
    const flaw =
      size < least
        ? outOfBounds(`${has}, and the least is ${least}`, `add ${least - size}`)
        : outOfBounds(`${has}, and the most is ${most}`, `remove ${size - most}`);
    this.flaws.push({ ...flaw, path: [...this.path] });
  }

  private findDuplicates(items: readonly unknown[], keys: readonly string[]): void {
    const firstIndexes = new Map<string, number>();
    items.forEach((item, index) => {
      const parts = keys.length === 0 ? [item] : keys.map((key) => (isMapping(item) ? item[key] : undefined));
      if (!parts.every((part) => typeof part === 'string' || typeof part === 'number')) return;
      const identity = parts.join('/');
      const first = firstIndexes.get(identity);
      if (first === undefined) firstIndexes.set(identity, index);
      else if (!isUnresolved(identity))
        this.flaws.push({ ...duplicate(identity, keys, first), path: [...this.path, index] });
    });
  }

  private refuse(value: unknown, schema: Schema, flaw: Flaw): unknown {
    if (isUnresolved(value)) {
      // It is no fault, but a rule that expects a number, a map or one of a few words cannot read it.
      this.typed &&= schema.type === 'string' ? schema.enum === undefined : schema.type === 'quantity';
    } else {
      this.flaws.push({ ...flaw, path: [...this.path] });
      this.typed &&= flaw.keepsType === true;
    }
    return value;
  }
}

function duplicate(identity: string, keys: readonly string[], first: number): Flaw {
  const what = keys.length === 0 ? 'value' : keys.join(' and ');
  return {
    rule: 'duplicate-entry',
    predicate: `repeats the ${what} ${quoted(identity)} of item ${first}`,
    help: `remove one of the two, or change its ${what}`,
  };
}
