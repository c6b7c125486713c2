import type { LabelSelector } from '../../imports/types';

export type Labels = Readonly<Record<string, string>>;

export const HOSTNAME_LABEL = 'kubernetes.io/hostname';

export interface Requirement {
  readonly key: string;
  readonly operator: string;
  readonly values?: readonly string[];
}

/** A map's own entry, so that a key such as `constructor` is only a key. */
export function entryOf<T>(map: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return map !== undefined && Object.hasOwn(map, key) ? map[key] : undefined;
}

/** Reads a decimal int64 as Go does. */
export function parseInt64(text: string | undefined): bigint | undefined {
  if (text === undefined || !/^[+-]?0*\d{1,19}$/.test(text)) return undefined;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** Whether a label's value (undefined when it is absent) meets a requirement. `Gte` and `Lte` are Karpenter's. */
export function meets(value: string | undefined, { operator, values = [] }: Requirement): boolean {
  if (operator === 'Exists') return value !== undefined;
  if (operator === 'DoesNotExist') return value === undefined;
  if (operator === 'In') return value !== undefined && values.includes(value);
  if (operator === 'NotIn') return value === undefined || !values.includes(value);

  const [actual, bound] = [parseInt64(value), parseInt64(values[0])];
  if (actual === undefined || bound === undefined) return false;
  if (actual === bound) return operator === 'Gte' || operator === 'Lte';
  return operator.startsWith(actual > bound ? 'Gt' : 'Lt');
}

/** Labels that must be equal, as requirements. */
export function asRequirements(labels: Labels | undefined): Requirement[] {
  return Object.entries(labels ?? {}).map(([key, value]) => ({ key, operator: 'In', values: [value] }));
}

/** An absent selector matches nothing, and an empty one everything. */
export function selectorMatches(selector: LabelSelector | undefined, labels: Labels | undefined): boolean {
  if (selector === undefined) return false;
  const requirements = [...asRequirements(selector.matchLabels), ...(selector.matchExpressions ?? [])];
  return requirements.every((requirement) => meets(entryOf(labels, requirement.key), requirement));
}

/** For a message: `pool=a100, zone=b`. */
export function describeLabels(labels: Labels): string {
  return Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(', ');
}
