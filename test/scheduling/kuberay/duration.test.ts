import { parseGoDuration } from '../../../src/scheduling/kuberay/duration';

test.each([
  ['0', 0],
  ['1h30m', 5400e9],
  ['-1.5s', -1.5e9],
  ['.5ms', 5e5],
  ['+3.µs', 3000],
  ['0.1ns', 0],
])('reads %s', (text, nanoseconds) => {
  expect(parseGoDuration(text)).toBe(BigInt(nanoseconds));
});

test.each(['', '-', '5', '1d', 's', '.s', '1h 30m', '1.2.3s', '1H', '2562048h'])('refuses "%s"', (text) => {
  expect(parseGoDuration(text)).toBeUndefined();
});
