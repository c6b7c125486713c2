// Turns what YAML can say into what constructs take. It follows the schemas, so it knows no prop by name.
import type { Construct } from 'constructs';
import { z } from 'zod';
import { REFERENCE_KEY } from '../constructs/props/schemas';
import type { Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { memoize } from '../scheduling/model/memoize';
import { didYouMean } from '../scheduling/model/spelling';
import { listed } from '../scheduling/model/wording';
import { keyText, resolvePlain } from '../scheduling/yaml/scalars';
import type { Fault } from './faults';
import { type Mapping, type Section, SECTION_KEY } from './format';
import { type ConfigSource, valueAt } from './source';

type Form = z.core.JSONSchema.JSONSchema;

/** The constructs of each section by name. One whose entry has a fault is there as undefined. */
export type Names = ReadonlyMap<Section, ReadonlyMap<string, Construct | undefined>>;

const SECTION_OF_REFERENCE = new Map<unknown, Section>([
  ['pool', 'pools'],
  ['queue', 'queues'],
  ['compute', 'computeTemplates'],
]);

export const jsonSchemaOf = memoize((schema: z.ZodType): Form =>
  z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', target: 'draft-7' }),
);

/** The alternatives that a schema allows. */
function formsOf(schema: unknown): Form[] {
  if (!isMapping(schema)) return [];
  const form = schema as Form;
  if (Array.isArray(form.type)) return form.type.map((type) => ({ ...form, type }));
  return (form.anyOf ?? form.oneOf ?? form.allOf)?.flatMap(formsOf) ?? [form];
}

/** Reads one entry. */
export class PlainProps {
  readonly faults: Fault[] = [];
  /** Values that cannot be used, of which the schema would only say so again. */
  readonly unusable: Path[] = [];

  constructor(
    private readonly source: ConfigSource,
    private readonly names: Names,
  ) {}

  read(value: unknown, schema: z.ZodType, path: Path): unknown {
    return this.convert(value, formsOf(jsonSchemaOf(schema)), path);
  }

  private convert(value: unknown, forms: readonly Form[], path: Path): unknown {
    if (forms.some((form) => SECTION_KEY in form)) return value;
    const section = forms.map((form) => SECTION_OF_REFERENCE.get(form[REFERENCE_KEY])).find(Boolean);
    const hasOtherForm = typeof value === 'object' && forms.some(({ type }) => type === 'object' || type === 'array');
    if (section && !hasOtherForm) return this.reference(value, section, path);
    if (typeof value === 'number' || typeof value === 'boolean') return this.scalar(value, forms, path);
    if (isMapping(value)) return this.mapping(value, forms, path);
    if (!Array.isArray(value)) return value;
    const itemForms = forms.flatMap(({ items }) => formsOf(items));
    return value.map((item, index) => this.convert(item, itemForms, [...path, index]));
  }

  private mapping(mapping: Mapping, forms: readonly Form[], at: Path): Mapping {
    const entries = Object.entries(mapping).flatMap(([key, value]): [string, unknown][] => {
      const path = [...at, key];
      const inner = forms.flatMap((form) => formsOf(valueAt(form.properties, [key]) ?? form.additionalProperties));
      const isProp = forms.some(({ properties }) => valueAt(properties, [key]));
      const isRaw =
        !forms.some(({ properties }) => properties) && inner.every((form) => Object.keys(form).length === 0);
      const isMapEntry = !isRaw && forms.some(({ additionalProperties }) => additionalProperties);
      // zod would drop the one key without a word, and cdk8s would stop on the other.
      if (key === '__proto__' || (key === 'constructor' && isRaw)) {
        this.refuse(path, 'is not a key that can be rendered', 'use another');
        return [];
      }
      this.checkKey(key, path);
      const isLeftOut = value === null && (isProp || (isMapEntry && this.source.overrideOf(path)));
      return isLeftOut ? [] : [[key, this.convert(value, inner, path)]];
    });
    return Object.fromEntries(entries);
  }

  /** YAML turns the keys `ON` and `010` into `true` and `8`. */
  private checkKey(key: string, path: Path): void {
    if (typeof resolvePlain(key) === 'string') return;
    const written = this.source.writtenKey(path) ?? key;
    if (written !== key && keyText(resolvePlain(written) ?? written) === key) {
      this.refuse(path, `is how YAML reads the key \`${written}\``, `put it in quotes: '${written}'`);
    }
  }

  private scalar(value: number | boolean, forms: readonly Form[], path: Path): unknown {
    const allows = (type: string): boolean =>
      forms.some((form) => form.type?.toString().replace('integer', 'number') === type);
    const takesAnyScalar = ['number', 'boolean'].every(allows);
    if (!allows('string') || (allows(typeof value) && !takesAnyScalar)) return value;
    const typed = this.source.overrideOf(path)?.plainText;
    if (typed !== undefined) return typed;
    const written = this.source.writtenValue(path);
    if (takesAnyScalar && (written ?? String(value)) === String(value)) return value;
    const choices = forms.flatMap((form) => form.enum ?? []);
    if (choices.length > 0) return written ?? value;

    // A value under a key of the user's own, as in `env`, may be a secret, so only one with a pattern is shown.
    const { pattern } = forms.find((form) => form.pattern !== undefined) ?? {};
    const fix = pattern && written && [written, `${written}.0`].find((each) => new RegExp(pattern).test(each));
    const help = fix ? `write it in quotes, as '${fix}'` : 'put it in quotes, so that it stays as written';
    return this.refuse(path, `must be text, but YAML reads it as a ${typeof value}`, help);
  }

  private reference(name: unknown, section: Section, path: Path): unknown {
    const known = this.names.get(section) ?? new Map<string, undefined>();
    const given = typeof name === 'string' ? name : this.source.overrideOf(path)?.plainText;
    if (given === undefined) {
      const quotes = typeof name === 'object' ? '' : ', in quotes';
      return this.refuse(path, 'must be a name', `give the name of an entry of \`${section}\`${quotes}`);
    }
    if (known.has(given)) {
      if (known.get(given) === undefined) this.unusable.push(path);
      return known.get(given);
    }
    const external = section === 'queues' ? ', with `external: true` if it is managed elsewhere' : '';
    const others = known.size > 0 ? `use ${listed(known.keys(), 'or')}, or ` : '';
    const help = didYouMean(given, known.keys()) ?? `${others}add it to \`${section}\`${external}`;
    return this.refuse(path, `is \`${given}\`, which is not in \`${section}\``, help);
  }

  private refuse(path: Path, message: string, help: string): undefined {
    this.faults.push({ path, message, help });
    this.unusable.push(path);
    return undefined;
  }
}
