// Unquoted scalars as go-yaml v2 resolves them, which is neither YAML 1.1 nor 1.2. Dates and `1:30` stay text.

/** A `bigint` is what Go holds as an integer, and a `number` what it holds as a float. */
export type Scalar = string | boolean | null | bigint | number;

const spelt = (value: Scalar, words: string): [string, Scalar][] => words.split(' ').map((word) => [word, value]);

const WORDS = new Map([
  ...spelt(true, 'y Y yes Yes YES true True TRUE on On ON'),
  ...spelt(false, 'n N no No NO false False FALSE off Off OFF'),
  ...spelt(null, ' ~ null Null NULL'),
  ...spelt(NaN, '.nan .NaN .NAN'),
  ...spelt(Infinity, '.inf .Inf .INF +.inf +.Inf +.INF'),
  ...spelt(-Infinity, '-.inf -.Inf -.INF'),
]);
const LONGEST_WORD = 5;

const NINE = 57;
const NUMBER_START = /^[-+.\d]/;
const SHORT_DECIMAL = /^[1-9]\d{0,17}$/;
/** What tells most quantities and addresses from numbers, before any closer look. */
const BEYOND_NUMBERS = /[^-+.\d_a-fox]|\..*\./i;
const INTEGER = /^([-+]?)(?:(0x[\da-f]{1,99}|0o[0-7]{1,99}|0b[01]{1,99}|[1-9]\d{0,19}|0)|0([0-7]{1,99}))$/i;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:e[-+]?\d+)?$/i;

export function resolvePlain(text: string): Scalar {
  const word = text.length <= LONGEST_WORD ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  if (text.charCodeAt(0) > NINE || !NUMBER_START.test(text)) return text;
  if (SHORT_DECIMAL.test(text)) return BigInt(text);
  if (BEYOND_NUMBERS.test(text)) return text;
  const digits = text.replace(text.startsWith('.') ? /(?<=\d)_(?=\d)/g : /_/g, '');
  return integerOf(digits) ?? (FLOAT.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text);
}

function integerOf(text: string): bigint | undefined {
  // Go cuts `0b` off before it reads the rest, which may then start with a sign.
  const match = INTEGER.exec(text.replace(/^0b([-+])/, (_, sign: string) => `${sign}0b`));
  if (!match) return undefined;
  const [, sign, literal, octal] = match;
  const value = BigInt(literal ?? `0o${octal}`) * (sign === '-' ? -1n : 1n);
  return (sign === '' ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value)) === value ? value : undefined;
}

/** The JSON key that a scalar becomes: `on` is `true`, `0x10` is `16`, and a float is rounded to 32 bits. */
export function keyText(key: NonNullable<Scalar>): string {
  if (typeof key !== 'number') return String(key);
  const single = Math.fround(key);
  if (!Number.isFinite(single)) return Number.isNaN(single) ? '.nan' : `${single < 0 ? '-' : ''}.inf`;
  if (Object.is(single, -0)) return '-0';
  let digits = 1;
  while (Math.fround(Number(single.toPrecision(digits))) !== single) digits++;
  const shortest = Number(single.toPrecision(digits));
  const isModest = shortest === 0 || (Math.abs(shortest) >= 1e-4 && Math.abs(shortest) < 1e6);
  return isModest ? String(shortest) : shortest.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}
