import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { domainPathFault } from '../../model/names';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { fault } from '../fault';

export const INT32_MAX = 2 ** 31 - 1;

function nameOf(at: Field): string {
  return `\`${at.path.findLast((key) => typeof key === 'string')}\``;
}

/** A finding if the field is set, and to none of these values. */
export function notAmong(at: Field, allowed: readonly string[], noun = nameOf(at)): Finding[] {
  const { value } = at;
  if (typeof value !== 'string' || allowed.includes(value)) return [];
  const message = `${noun} must be ${listed(allowed, 'or')}, not \`${value}\``;
  return fault(at, message, didYouMean(value, allowed) ?? 'use a value that is allowed');
}

/** A finding if the field holds a number outside these bounds. */
export function outside(at: Field, least: number, most = Infinity, help?: string): Finding[] {
  const { value } = at;
  if (typeof value !== 'number' || (value >= least && value <= most)) return [];
  const bound = value < least ? `at least ${least}` : `at most ${most}`;
  return fault(at, `${nameOf(at)} is ${value}, and must be ${bound}`, help ?? `set it to ${bound}`);
}

/** A finding if a list has too many entries. */
export function tooMany(at: Field<readonly unknown[] | undefined>, most: number): Finding[] {
  const { length } = at.value ?? [];
  return fault(length > most && at, `${nameOf(at)} has ${length} entries, and the most is ${most}`, 'remove some');
}

/** A finding if the field is set, and is not the name of a controller. */
export function malformedManager(at: Field<string | undefined>, longest = 63): Finding[] {
  const problem = at.value === undefined ? undefined : domainPathFault(at.value, longest);
  return fault(problem !== undefined && at, `the manager \`${at.value}\` ${problem}`, 'write it as `example.com/name`');
}

/** A finding if the field names none of a JobSet's jobs. */
export function unknownJob(at: Field<string>, names: readonly string[]): Finding[] {
  const help = didYouMean(at.value, names) ?? (names.length > 0 ? `name ${listed(names, 'or')}` : 'remove it');
  return fault(!names.includes(at.value) && at, `no replicated job is named \`${at.value}\``, help);
}

/** The fields whose value an earlier one has. */
export function repeated<T>(fields: readonly Field<T>[]): Field<T>[] {
  const seen = new Set<T>();
  return fields.filter(({ value }) => seen.size === seen.add(value).size);
}
