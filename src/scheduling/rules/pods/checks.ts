// The checks that the Pod API repeats on many fields. Each passes a field that is absent, unless it says otherwise.
import { type Field, ownValue } from '../../model/field';
import type { Finding } from '../../model/finding';
import { collect } from '../../model/memoize';
import type { NameCheck } from '../../model/names';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';

export type Text = Field<string | undefined>;

export const LARGEST_INT32 = 2147483647;

/** The last key on the way to a field, in backticks. */
export function keyOf({ path }: Field): string {
  return `\`${path.findLast((key) => typeof key === 'string')}\``;
}

export function fault(at: Field, message: string, help: string): Finding[] {
  return [{ at, message, help }];
}

/** An empty string, or an empty list, counts as absent. */
export function required(at: Field<string | readonly unknown[] | undefined>, owner: string): Finding[] {
  return at.value?.length ? [] : fault(at, `${owner} has no ${keyOf(at)}`, `set ${keyOf(at)}`);
}

export function wellFormed(at: Text, what: string, check: NameCheck): Finding[] {
  const problem = at.value ? check(at.value) : undefined;
  return problem ? fault(at, `the ${what} \`${at.value}\` ${problem}`, `correct the ${what}`) : [];
}

/** A name that must be there, and well formed. */
export function named(at: Text, what: string, check: NameCheck): Finding[] {
  return at.value ? wellFormed(at, what, check) : fault(at, `the ${what} is missing or empty`, `set ${keyOf(at)}`);
}

export function oneOf(at: Text, allowed: readonly string[]): Finding[] {
  if (!at.value || allowed.includes(at.value)) return [];
  const help = didYouMean(at.value, allowed) ?? `use ${allowed.map((value) => `\`${value}\``).join(', ')}`;
  return fault(at, `\`${at.value}\` is not a valid ${keyOf(at)}`, help);
}

/** A word that must be there, and one of those allowed. */
export function chosen(at: Text, allowed: readonly string[]): Finding[] {
  return at.value ? oneOf(at, allowed) : fault(at, `${keyOf(at)} is empty`, `use ${listed(allowed, 'or')}`);
}

export function inRange(at: Field<number | undefined>, min: number, max = Infinity): Finding[] {
  if (at.value === undefined || (at.value >= min && at.value <= max)) return [];
  const range = min === max ? String(min) : max === Infinity ? `at least ${min}` : `from ${min} to ${max}`;
  return fault(at, `${keyOf(at)} is ${at.value}, and must be ${range}`, `make it ${range}`);
}

/** Exactly one of `keys` must be set. */
export function exactlyOne(at: Field, keys: readonly string[], what: string): Finding[] {
  const set = keys.filter((key) => ownValue(at.value, key) !== undefined);
  if (set.length === 1) return [];
  return set.length === 0
    ? fault(at, `${what} is empty`, `set one of ${listed(keys, 'or')}`)
    : fault(at.at(set[1] ?? ''), `${what} has ${listed(set)}, and may have only one`, 'remove all but one');
}

/** The items whose key an earlier item has. */
export function repeats<T>(items: readonly T[], key: (item: T) => string | undefined): T[] {
  if (items.length < 2) return [];
  const seen = new Set<string>();
  return items.filter((item) => {
    const value = key(item);
    return value !== undefined && value !== '' && seen.size === seen.add(value).size;
  });
}

export function unique(names: readonly Text[], what: string): Finding[] {
  return collect(
    repeats(names, ({ value }) => value),
    (at) => fault(at, `the ${what} \`${at.value}\` is used twice`, 'change or remove one of the two'),
  );
}

export const portNameFault: NameCheck = (name) => {
  if (name.length > 15) return `has ${name.length} characters, and the most is 15`;
  if (!/^[a-z0-9]+(-[a-z0-9]+)*$/.test(name))
    return 'must be lower-case letters and digits, with single `-` between them';
  return /[a-z]/.test(name) ? undefined : 'must have a letter; write a number without quotes';
};

export const backstepFault: NameCheck = (path) =>
  path.split('/').includes('..') ? 'must not contain `..`' : undefined;

export const relativePathFault: NameCheck = (path) => (path.startsWith('/') ? 'must be relative' : backstepFault(path));
