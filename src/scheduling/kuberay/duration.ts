const NANOSECONDS = new Map([
  ['ns', 1n],
  ['us', 1_000n],
  ['\u00b5s', 1_000n],
  ['\u03bcs', 1_000n],
  ['ms', 1_000_000n],
  ['s', 1_000_000_000n],
  ['m', 60_000_000_000n],
  ['h', 3_600_000_000_000n],
]);

/** A duration as Go reads it (`1h30m`, `1.5s`), in nanoseconds. Undefined if Go would refuse it. */
export function parseGoDuration(text: string): bigint | undefined {
  const terms = text.replace(/^[+-]/, '');
  if (terms === '') return undefined;
  if (terms === '0') return 0n;

  let total = 0n;
  for (const [term, whole = '', fraction = '', unit = ''] of terms.matchAll(/(\d*)(?:\.(\d*))?([^\d.]*)/g)) {
    if (term === '') break;
    const scale = NANOSECONDS.get(unit);
    if (scale === undefined || whole + fraction === '') return undefined;
    total += (BigInt(whole + fraction) * scale) / 10n ** BigInt(fraction.length);
  }
  const signed = text.startsWith('-') ? -total : total;
  return BigInt.asIntN(64, signed) === signed ? signed : undefined;
}
