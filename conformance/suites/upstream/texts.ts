import type { Dice } from './dice';

function digits(dice: Dice, most: number, alphabet = '00123456789'): string {
  return dice.list(1, most, () => dice.pick(...alphabet)).join('');
}

export function quantity(dice: Dice): string {
  const whole = dice.maybe(92, digits(dice, dice.pick(2, 4, 12))) ?? '';
  const fraction = dice.maybe(40, '.', `.${digits(dice, 3)}`, `.${digits(dice, 14)}`) ?? '';
  const exponent = `${dice.pick('e', 'E')}${dice.pick('', '-', '+')}${dice.int(0, 12)}`;
  const suffix = dice.mostly(
    ['', '', exponent, exponent, ...'n u m k M G T Ki Mi Gi Ti'.split(' ')],
    'P E Pi Ei K ki GB mi e i'.split(' '),
  );
  return dice.mistyped(`${dice.maybe(20, '-', '+') ?? ''}${whole}${fraction}${suffix}`, ' .-+_eEiKm,x0');
}

export function name(dice: Dice): string {
  const alphabet = dice.pick('abz', 'abz019', 'abz019-', 'aZ09-_.');
  const word = (): string => (dice.chance(15) ? 'a'.repeat(dice.int(58, 62)) : '') + digits(dice, 5, alphabet);
  const domain = (): string =>
    (dice.chance(8) ? 'abcd.'.repeat(dice.int(49, 50)) : '') + dice.list(1, 3, word).join('.');
  return dice.mistyped(dice.pick(word, word, domain, () => `${domain()}/${word()}`)(), '/.-_ \né*A:');
}

const YAML_WORDS = 'y n yes no on off true false null ~ .inf -.inf +.inf .nan nan inf << = none'.split(' ');

function yamlScalar(dice: Dice): string {
  const word = dice.pick(...YAML_WORDS);
  const sign = dice.maybe(25, '-', '+') ?? '';
  const forms = [
    dice.pick(
      word,
      word.toUpperCase(),
      word.replace(/[a-z]/, (first) => first.toUpperCase()),
    ),
    sign + digits(dice, dice.pick(3, 8, 22)),
    sign + digits(dice, 6, '0127_'),
    sign +
      dice.pick('0x', '0X', '0o', '0O', '0b', '0B', '0') +
      digits(dice, dice.pick(4, 18), dice.pick('01', '0178', '09aF_')),
    `${sign}${dice.maybe(80, digits(dice, 3)) ?? ''}.${dice.maybe(80, digits(dice, 4, '0159_')) ?? ''}`,
    `${sign}${digits(dice, 2)}${dice.pick('', '.', '.5')}${dice.pick('e', 'E')}${dice.pick('', '-', '+')}${digits(dice, 3)}`,
    dice.list(2, 3, () => digits(dice, 2)).join(dice.pick(':', '.')),
    `20${dice.int(10, 30)}-${digits(dice, 2)}-${digits(dice, 2)}${dice.pick('', 'T10:00:00Z', ' 10:00:00')}`,
    digits(dice, 3) + dice.pick('Gi', 'm', 'e', '%'),
  ];
  return dice.mistyped(dice.pick(...forms), '_.-+eExob0 :');
}

/** Text over several lines, or with escapes. */
function yamlText(dice: Dice): string {
  const words = (...odd: string[]): string => dice.list(1, 3, () => dice.pick('a', 'no', '1', 'é', ...odd)).join(' ');
  const lines = (...odd: string[]): string =>
    dice.list(1, 3, () => words(...odd)).join(dice.pick('\n  ', '\n\n  ', '\n    ', ' \n  '));
  return dice.pick(
    lines('#', 'a#', '-', '"', 'a:b'),
    `'${lines("''", '\\', '#')}'`,
    `"${lines('\\n', '\\"', '\\x41', '\\u00e9', '\\e', '\\_', '\\d', '#')}"`,
    `${dice.pick('|', '>')}${dice.pick('', '-', '+', '2')}\n  ${lines('#', 'a:', '-')}${dice.pick('', '\n')}`,
  );
}

/** A document with one scalar in it: as a value, a key or an item, and plain, quoted, tagged or in a block. */
export function yamlDocument(dice: Dice): string {
  if (dice.chance(12)) return `a: ${yamlText(dice)}\n`;
  const plain = yamlScalar(dice);
  const scalar = dice.mostly(
    [plain],
    [`"${plain}"`, `'${plain}'`, `!!${dice.pick('str', 'int', 'float', 'bool', 'null')} ${plain}`],
  );
  return dice.pick(`a: ${scalar}\n`, `a: ${scalar}\n`, `a:\n  - ${scalar}\n`, `a: [${scalar}]\n`, `${scalar}: a\n`);
}

const CRON_COLUMNS: readonly [number, number, ...string[]][] = [
  [0, 59],
  [0, 23],
  [1, 31],
  [1, 12, 'jan', 'Jun', 'DEC'],
  [0, 6, 'sun', 'Wed', 'SAT'],
];

function cronField(dice: Dice, [least, most, ...names]: (typeof CRON_COLUMNS)[number]): string {
  const value = (): string | number =>
    dice.mostly([dice.int(least, most), ...names], [least - 1, most, most + 1, '+1', '01']);
  const range = (): string =>
    `${dice.pick('*', '*', '?', value(), value(), `${least}-${value()}`)}${dice.maybe(20, `/${dice.int(0, 20)}`) ?? ''}`;
  return dice.chance(50) ? '*' : dice.list(1, 2, range).join(',');
}

export function schedule(dice: Dice): string {
  const duration = dice.list(
    1,
    2,
    () => dice.pick('1', '90', '1.5', '.5', '0', '-1', '9999999') + dice.pick('h', 'm', 's', 'ms', 'µs', 'd', ''),
  );
  const fields = CRON_COLUMNS.map((column) => cronField(dice, column)).join(dice.mostly([' '], ['  ', '\t']));
  const descriptor = dice.pick('@daily', '@hourly', '@annually', '@midnight', '@reboot', '@Weekly');
  const zone = dice.maybe(
    12,
    'UTC',
    'Europe/Paris',
    'Asia/Kolkata',
    'Local',
    'Mars/Olympus',
    'utc',
    'PST',
    'EST5EDT',
    '',
  );
  const prefix = zone === undefined ? '' : `${dice.pick('TZ', 'CRON_TZ')}=${zone} `;
  return (
    prefix + dice.mistyped(dice.pick(fields, fields, fields, descriptor, `@every ${duration.join('')}`), ' ,-/*L#0')
  );
}
