import { describeBytes } from './object-store';

/** Ray's logical resources by name, as the plain floats that Ray uses: `CPU`, `GPU`, `memory` in bytes, and custom. */
export type Amounts = ReadonlyMap<string, number>;

export const ACCELERATOR_TYPE_PREFIX = 'accelerator_type:';

/** Ray counts in steps of a ten-thousandth. */
export const STEPS_PER_UNIT = 10_000;

/** The sum of each list times its count, in the order given. */
export function sumAmounts(lists: Iterable<readonly [Amounts, number]>): Map<string, number> {
  const sum = new Map<string, number>();
  for (const [amounts, count] of lists) {
    for (const [name, amount] of amounts) sum.set(name, (sum.get(name) ?? 0) + amount * count);
  }
  return sum;
}

/** Without the error that sums of floats gather. */
export function rounded(amount: number): number {
  return Number.isInteger(amount) ? amount : Math.round(amount * STEPS_PER_UNIT) / STEPS_PER_UNIT;
}

export function describeAmount(name: string, amount: number): string {
  return name === 'memory' ? describeBytes(amount) : String(rounded(amount));
}

/** For a message: `CPU 4, memory 16Gi`. */
export function describeAmounts(amounts: Amounts): string {
  return [...amounts].map(([name, amount]) => `${name} ${describeAmount(name, amount)}`).join(', ') || 'no resources';
}

/** How many times `amount` goes into `available`, counted in Ray's exact steps. */
export function timesThatFit(amount: number, available: number): number {
  if (Number.isInteger(amount)) return Math.floor(available / amount);
  return Math.floor(Math.round(available * STEPS_PER_UNIT) / Math.max(1, Math.round(amount * STEPS_PER_UNIT)));
}
