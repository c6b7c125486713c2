import { formatQuantity, parseNanos, parseQuantity } from '../../../src/scheduling/model/quantity';

test.each([
  ['1', 1000n],
  [0.5, 500n],
  ['.5', 500n],
  ['1.', 1000n],
  ['+2k', 2_000_000n],
  ['1.3333', 1334n],
  ['-1.3333', -1334n],
  ['1n', 1n],
  ['1.5Ki', 1_536_000n],
  ['1E3', 1_000_000n],
  ['1E', 10n ** 21n],
  ['12e-1', 1200n],
  ['0e999999', 0n],
  ['1e-999999', 1n],
])('%s is %s thousandths', (text, amount) => {
  expect(parseQuantity(text)).toBe(amount);
});

test.each(['', '1K', '1GB', '1gi', '1GiB', '1 Gi', '1e', '1e1.5', '--1', 'NaN'])('%j is malformed', (text) => {
  expect(parseQuantity(text)).toBeUndefined();
});

test('binary amounts stop at the largest int64', () => {
  expect(parseQuantity('100Ei')).toBe((2n ** 63n - 1n) * 1000n);
});

test('absurd amounts stay cheap, and larger than any real one', () => {
  expect(parseQuantity('1e999999')).toBeGreaterThan(parseQuantity('1e40')!);
  expect(parseNanos(`1.${'0'.repeat(100_000)}1`)).toBe(1_000_000_001n);
});

test.each([
  ['500m', 'cpu'],
  ['2048', 'cpu'],
  ['58Gi', 'memory'],
  ['64G', 'memory'],
  ['1000Mi', 'requests.memory'],
  ['2Mi', 'hugepages-2Mi'],
  ['0', 'memory'],
])('%s of %s is written as it was read', (text, resource) => {
  expect(formatQuantity(parseQuantity(text)!, resource)).toBe(text);
});
