import { remember } from './memoize';

/** A quantity as a manifest writes it: `2`, `'500m'`, `'58Gi'`. */
export type QuantityValue = number | string;

const QUANTITY = /^([+-]?)(\d*)(?:\.(\d*))?(?:([KMGTPE]i)|([numkMGTPE])|[eE]([+-]?\d+))?$/;
const BINARY_SUFFIXES = ['Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];
const DECIMAL_SUFFIXES = ['n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E'];

const NANO_DIGITS = 9;
const NANOS_PER_MILLI = 1_000_000n;
const LARGEST_BINARY = (2n ** 63n - 1n) * 10n ** BigInt(NANO_DIGITS);
/** Amounts stop growing here, far beyond any machine, so that `1e999999` costs nothing. */
const MOST_DIGITS = 60;
/** More fraction digits than this cannot change a result that is rounded up to nanos, even times 2^60. */
const MOST_FRACTION_DIGITS = 200;

/** One whole unit (a CPU, a byte, a GPU), in the thousandths that amounts are counted in. */
export const UNIT = 1000n;

/** Reads a quantity in billionths, rounded away from zero as Kubernetes does. Undefined if it is malformed. */
export const parseNanos = remember((value: QuantityValue): bigint | undefined => {
  const match = QUANTITY.exec(String(value));
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', binary, decimal, exponent] = match;
  if (whole === '' && fraction === '') return undefined;

  const suffixPower = exponent === undefined ? (DECIMAL_SUFFIXES.indexOf(decimal ?? '') - 3) * 3 : Number(exponent);
  const factor = binary ? 1024n ** BigInt(BINARY_SUFFIXES.indexOf(binary) + 1) : 1n;
  const nanos = scale((whole + fraction).replace(/^0+/, ''), suffixPower + NANO_DIGITS - fraction.length, factor);
  const capped = binary && nanos > LARGEST_BINARY ? LARGEST_BINARY : nanos;
  return sign === '-' ? -capped : capped;
});

/** `digits` x 10^`power` x `factor`, rounded up. */
function scale(digits: string, power: number, factor: bigint): bigint {
  if (digits === '') return 0n;
  const wholeDigits = digits.length + power;
  if (wholeDigits > MOST_DIGITS) return 10n ** BigInt(MOST_DIGITS);
  if (wholeDigits < -MOST_DIGITS) return 1n;
  if (power >= 0) return BigInt(digits) * factor * 10n ** BigInt(power);

  const cut = wholeDigits + MOST_FRACTION_DIGITS;
  const kept = digits.slice(0, cut) + (/[1-9]/.test(digits.slice(cut)) ? '1' : '');
  return divideUp(BigInt(kept) * factor, 10n ** BigInt(kept.length - wholeDigits));
}

/** Reads a quantity in thousandths, rounded up as a pod's are. Undefined if it is malformed. */
export const parseQuantity = remember((value: QuantityValue): bigint | undefined => {
  const nanos = parseNanos(value);
  return nanos === undefined ? undefined : divideUp(nanos, NANOS_PER_MILLI);
});

/** Thousandths as whole units, rounded up. */
export function wholeUnits(amount: bigint): bigint {
  return divideUp(amount, UNIT);
}

/** Division that rounds away from zero. */
export function divideUp(amount: bigint, divisor: bigint): bigint {
  return (amount + (amount < 0n ? 1n - divisor : divisor - 1n)) / divisor;
}

/** Writes thousandths of `resource` as an exact Kubernetes quantity: `500m`, `8`, `58Gi`, `64G`. */
export function formatQuantity(amount: bigint, resource: string): string {
  if (amount % UNIT !== 0n) return `${amount}m`;
  const units = amount / UNIT;
  if (units === 0n || !isCountedInBytes(resource)) return String(units);
  const binary = withLargestSuffix(units, 1024n, BINARY_SUFFIXES);
  const decimal = withLargestSuffix(units, 1000n, DECIMAL_SUFFIXES.slice(4));
  return decimal.length < binary.length - 1 ? decimal : binary;
}

function withLargestSuffix(units: bigint, base: bigint, suffixes: readonly string[]): string {
  let rest = units;
  let suffix = '';
  for (const next of suffixes) {
    if (rest % base !== 0n) break;
    rest /= base;
    suffix = next;
  }
  return `${rest}${suffix}`;
}

export const isCountedInBytes = remember((resource: string): boolean =>
  /(^|\.)(memory|ephemeral-storage|storage|hugepages-.*)$/.test(resource),
);
