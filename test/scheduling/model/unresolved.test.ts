import { holdsUnresolved, placeholder } from '../../../src/scheduling/model/unresolved';

test.each([
  [placeholder(0), true],
  [{ list: [1, { text: `gpu-${placeholder(12)}` }] }, true],
  [[{ [placeholder(1)]: 'value' }], true],
  [{ list: [null, undefined, 1, 'a long text with no placeholder'] }, false],
  [undefined, false],
])('whether %j holds an unresolved key or string: %s', (value, expected) => {
  expect(holdsUnresolved(value)).toBe(expected);
});
