import { parseNanos } from '../../model/quantity';
import { didYouMean } from '../../model/spelling';
import { counted, listed } from '../../model/wording';
import { type Flaw, quoted } from './fault';
import type { NumberSchema, QuantitySchema, ScalarSchema, Schema, TextSchema } from './schema';

const TYPE_NAMES: Readonly<Record<Schema['type'], string>> = {
  any: 'a value',
  boolean: '`true` or `false`',
  'int-or-string': 'a whole number or a string',
  integer: 'a whole number',
  list: 'a list',
  map: 'a map',
  number: 'a number',
  object: 'a map',
  quantity: 'a quantity',
  string: 'a string',
};

/** The commonest patterns, in words. */
const FORMS = new Map([
  ['^[a-z0-9]([-a-z0-9]*[a-z0-9])?$', 'lower-case letters, digits and `-`, with a letter or digit at each end'],
  [
    '^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$',
    'lower-case letters, digits, `-` and `.`, with a letter or digit at each end of each part',
  ],
]);

export function scalarFlaw(value: unknown, schema: ScalarSchema): Flaw | undefined {
  switch (schema.type) {
    case 'any':
      return undefined;
    case 'boolean':
      return typeof value === 'boolean' ? undefined : wrongType(value, schema);
    case 'string':
      return typeof value === 'string' ? textFlaw(value, schema) : wrongType(value, schema);
    case 'int-or-string':
      return typeof value === 'string' || Number.isInteger(value) ? undefined : wrongType(value, schema);
    case 'quantity':
      return quantityFlaw(value, schema);
    default:
      return numberFlaw(value, schema);
  }
}

/** Never shows the value, which may be a secret. */
export function wrongType(value: unknown, { type }: Schema): Flaw {
  const predicate = `must be ${TYPE_NAMES[type]}, not ${describeType(value)}`;
  return { rule: 'wrong-type', predicate, help: retypingHelp(value, type) };
}

export function describeType(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'number' && !Number.isFinite(value)) return 'infinite or NaN';
  if (typeof value === 'number') return Number.isInteger(value) ? 'a number' : 'a fraction';
  return typeof value === 'object' ? 'a map' : `a ${typeof value}`;
}

function retypingHelp(value: unknown, type: Schema['type']): string {
  if (value === null || value === undefined) return 'remove the empty item';
  if (type === 'list') return 'write it as a list, with `- ` before each item';
  if (type === 'string') {
    if (typeof value === 'object') return 'write it as text: in YAML, put `|` after the key to keep the lines below it';
    return `put it in quotes${typeof value === 'boolean' ? ': YAML reads a bare true, yes or on as a boolean' : ''}`;
  }
  if (type === 'object' || type === 'map') return 'write it as `key: value` pairs, with no `- ` before them';
  const isQuoted = typeof value === 'string' && (type === 'boolean' ? /^(true|false)$/i : /^-?[\d.]+$/).test(value);
  return isQuoted ? 'remove the quotes' : `write ${TYPE_NAMES[type]}`;
}

/** A value of the right type that is out of bounds. */
export function outOfBounds(predicate: string, help: string): Flaw {
  return { rule: 'invalid-value', predicate, help, keepsType: true };
}

function textFlaw(value: string, { enum: allowed, pattern, minLength = 0, maxLength }: TextSchema): Flaw | undefined {
  if (allowed && !allowed.includes(value)) {
    const choices = listed(allowed, 'or');
    const help = didYouMean(value, allowed) ?? `use ${choices}`;
    return { rule: 'invalid-value', predicate: `must be ${choices}, not ${quoted(value)}`, help };
  }
  const length = minLength > 0 || maxLength !== undefined ? [...value].length : 0;
  if (length < minLength) return outOfBounds(`needs at least ${counted(minLength, 'character')}`, 'give it a value');
  if (maxLength !== undefined && length > maxLength) {
    return outOfBounds(`has ${length} characters, and the most is ${maxLength}`, 'shorten it');
  }
  if (!pattern || pattern.test(value)) return undefined;
  const form = FORMS.get(pattern.source) ?? `text that matches \`${pattern.source}\``;
  return outOfBounds(`is ${quoted(value)}, which does not have the required form`, `use ${form}`);
}

function numberFlaw(value: unknown, schema: NumberSchema): Flaw | undefined {
  const { type, minimum = -Infinity, maximum = Infinity } = schema;
  if (typeof value !== 'number' || !(type === 'integer' ? Number.isInteger(value) : Number.isFinite(value))) {
    return wrongType(value, schema);
  }
  if (value < minimum) return outOfBounds(`is ${value}, and the least is ${minimum}`, `use ${minimum} or more`);
  if (value > maximum) return outOfBounds(`is ${value}, and the most is ${maximum}`, `use ${maximum} or less`);
  return undefined;
}

function quantityFlaw(value: unknown, schema: QuantitySchema): Flaw | undefined {
  if (typeof value === 'string') {
    if (parseNanos(value) !== undefined) return undefined;
    return {
      rule: 'invalid-quantity',
      predicate: `is ${quoted(value)}, which is not a quantity`,
      help: suffixHelp(value),
    };
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) return wrongType(value, schema);
  if (!schema.strict || Number.isInteger(value)) return undefined;
  return {
    rule: 'unquoted-fraction',
    predicate: `is the bare fraction ${value}, which a custom resource does not take`,
    help: `put it in quotes: "${value}"`,
    keepsType: true,
  };
}

function suffixHelp(value: string): string {
  const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*([kmgtpe])i?b?\s*$/i.exec(value) ?? [];
  if (amount === undefined || unit === undefined || /\sm\s*$/.test(value)) {
    return 'write a number with an optional suffix and no spaces, such as `2`, `500m` or `4Gi`';
  }
  return `did you mean \`${amount}${unit.toUpperCase()}i\`?`;
}

/** Only those that Go's fast path takes, since its slow one needs digits. */
const BARE_SUFFIX = /^[+-]?\.?([KMGT]i|[numkMGTPE]|[eE](\+?\d+|-0*\d))?$/;

/** What Go makes of a built-in kind's quantity: it trims spaces, and reads a suffix with no digits as zero. */
export function asGoReadsQuantity(value: string): string {
  const trimmed = value.trim();
  return trimmed !== '' && BARE_SUFFIX.test(trimmed) ? '0' : trimmed;
}
