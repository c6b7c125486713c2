import * as names from '../../../src/scheduling/model/names';

test.each([
  ['dns1123LabelFault', ['a', '0a', 'a'.repeat(63)], ['', 'A', 'a.b', '-a', 'a'.repeat(64), 'a\n']],
  ['dns1035LabelFault', ['a', 'a-0'], ['0a', 'a-']],
  ['dnsSubdomainFault', ['a.b-c', 'a'.repeat(253)], ['a..b', 'a_b', 'a'.repeat(254)]],
  ['labelValueFault', ['', 'A_b.c'], ['a b', '-1', 'a'.repeat(64)]],
  ['labelKeyFault', ['A', 'ray.io/Group'], ['', '/a', 'a/', 'a/b/c', 'Ray.io/a']],
] as const)('%s', (check, valid, invalid) => {
  expect(valid.filter((name) => names[check](name))).toEqual([]);
  expect(invalid.filter((name) => !names[check](name))).toEqual([]);
});
