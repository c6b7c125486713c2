import fc from 'fast-check';
import { cronFault } from '../../src/scheduling/kuberay/cron';
import { formatQuantity, parseNanos, parseQuantity } from '../../src/scheduling/model/quantity';
import { expressionFault, formatExpression, matchesSelector, requirementsOf } from '../../src/scheduling/ray/selectors';
import { parseScript } from '../../src/scheduling/ray/shell/parse';
import { shellQuote } from '../../src/scheduling/ray/shell/quote';
import { holds } from '../support/property';

/** Text made of a parser's own tokens, with some noise, reaches much further into it than noise alone. */
function textOf(...tokens: string[]) {
  const noise = fc.string({ unit: 'binary', maxLength: 2 });
  const piece = fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...tokens) }, noise);
  return fc.array(piece, { maxLength: 14 }).map((pieces) => pieces.join(''));
}

const quantities = textOf(...'0123456789.+-eEmnukKMGTPi', 'Gi', 'Ei', '999999');

holds('a quantity that parses is written back as the same amount', 3000, quantities, (text) => {
  const amount = parseQuantity(text);
  expect(amount === undefined).toBe(parseNanos(text) === undefined);
  // Binary forms stop at the largest int64, so a larger amount has no form with that suffix.
  if (amount === undefined || amount > 2n ** 62n || amount < -(2n ** 62n)) return;
  for (const resource of ['cpu', 'memory']) expect(parseQuantity(formatQuantity(amount, resource))).toBe(amount);
});

holds(
  'a sound selector is written back with the same meaning',
  2000,
  textOf(...'ab!(), ', 'in(', '!in('),
  (expression) => {
    const [requirement] = requirementsOf({ key: expression });
    if (expressionFault(expression) !== undefined) return;
    for (const labels of [{}, ...['a', 'b', ...requirement!.values].map((key) => ({ key }))]) {
      expect(matchesSelector({ key: formatExpression(requirement!) }, labels)).toBe(
        matchesSelector({ key: expression }, labels),
      );
    }
  },
);

const shellText = textOf(...'a \'"\\$`(){}<>|&;#\n=*~', '$(', '${', '<<', 'if ', 'then ', 'fi', 'for ', 'do ', 'done');

holds('any text is a script, a syntax error, or beyond the model', 2000, shellText, (text) => {
  expect(['valid', 'invalid', 'unknown']).toContain(parseScript(text).status);
});

holds('any text, once quoted, is one word', 2000, shellText, (text) => {
  expect(parseScript(`echo ${shellQuote(text)}`)).toMatchObject({
    status: 'valid',
    commands: [{ words: [{ text: 'echo' }, { text }] }],
  });
});

const cronField = textOf(...'*?/,-0159', '60', 'jan', 'SUN', '99999999999999999999');
const schedules = fc.oneof(
  fc.array(cronField, { maxLength: 6 }).map((fields) => fields.join(' ')),
  textOf('@every ', '@daily', '1h', '-', '.5s', 'TZ='),
);

holds('a schedule that is accepted is a descriptor or has five fields', 2000, schedules, (schedule) => {
  if (cronFault(schedule) !== undefined || /@|TZ=/.test(schedule)) return;
  expect(schedule.split(/\p{White_Space}+/u).filter(Boolean)).toHaveLength(5);
});
