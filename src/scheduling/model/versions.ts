import { remember } from './memoize';

const numbersOf = remember((version: string): readonly number[] | undefined =>
  /^\s*v?(\d+(?:\.\d+)+)/.exec(version)?.[1]?.split('.').map(Number),
);

/** Compares dotted versions by their numbers, where a missing part is 0. Undefined if either has no such form. */
export function compareVersions(a: string, b: string): number | undefined {
  const left = numbersOf(a);
  const right = numbersOf(b);
  if (!left || !right) return undefined;
  for (let part = 0; part < Math.max(left.length, right.length); part++) {
    const difference = (left[part] ?? 0) - (right[part] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** False for a version that is absent or is not made of numbers, such as `nightly`. */
export function isAtLeast(version: string | undefined, minimum: string): boolean {
  return (compareVersions(version ?? '', minimum) ?? -1) >= 0;
}

/** False for a version that is absent or is not made of numbers, such as `nightly`. */
export function isBefore(version: string | undefined, limit: string): boolean {
  return (compareVersions(version ?? '', limit) ?? 0) < 0;
}
