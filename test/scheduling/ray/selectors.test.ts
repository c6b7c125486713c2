import fc from 'fast-check';
import { expressionFault, intersectSelectors, matchesSelector } from '../../../src/scheduling/ray/selectors';
import { taintLabels, taintPartFault, taintsOfLabels, tolerationSelector } from '../../../src/scheduling/ray/taints';

const NODES: Record<string, string>[] = [{}, { k: '' }, { k: 'a' }, { k: 'b' }, { k: 'c' }];
const EXPRESSIONS: [string, string][] = [
  ['a', '..x..'],
  ['', '.x...'],
  ['!a', 'xx.xx'],
  ['in(a,b)', '..xx.'],
  ['!in(a,b)', 'xx..x'],
  ['in(b,c)', '...xx'],
  ['in(a, b)', '..x..'],
  ['(a,b)', '.....'],
];

test.each(EXPRESSIONS)('`%s` matches %s of no label, the empty one, a, b and c', (k, expected) => {
  expect(NODES.map((labels) => (matchesSelector({ k }, labels) ? 'x' : '.')).join('')).toBe(expected);
});

test('faults are told apart from traps', () => {
  const refused = ['a', '!in(a,b)', '', '!', 'in()', 'a b', 'in(a,)', 'in(a, b)', '(a)'].map(
    (each) => expressionFault(each)?.refused,
  );
  expect(refused).toEqual([undefined, undefined, undefined, true, true, true, true, false, false]);
});

test('an intersection matches what both selectors match', () => {
  for (const [first] of EXPRESSIONS) {
    for (const [second] of EXPRESSIONS) {
      const both = intersectSelectors({ k: first }, { k: second });
      const expected = NODES.filter((labels) => [first, second].every((k) => matchesSelector({ k }, labels)));
      expect(NODES.filter((labels) => both && matchesSelector(both, labels))).toEqual(expected);
    }
  }
});

test('a toleration selector admits exactly the groups whose taints are all tolerated', () => {
  const [key, value] = [fc.constantFrom('gpu', 'spot', 'constructor'), fc.constantFrom('a', 'b', 'c')];
  const toleration = fc.record({ key, values: fc.option(fc.array(value, { minLength: 1 }), { nil: undefined }) });
  fc.assert(
    fc.property(fc.array(fc.dictionary(key, value)), fc.array(toleration, { maxLength: 3 }), (groups, tolerations) => {
      const selector = tolerationSelector(tolerations, groups);
      for (const taints of groups) {
        const isTolerated = Object.entries(taints).every(([k, v]) =>
          tolerations.some((each) => each.key === k && (!each.values || each.values.includes(v))),
        );
        expect(matchesSelector(selector, taintLabels(taints))).toBe(isTolerated);
        expect(taintsOfLabels({ other: 'x', ...taintLabels(taints) })).toEqual(taints);
      }
    }),
  );
});

test("a taint's key and value are label values that are not empty", () => {
  expect(['gpu', '', 'a/b'].map((part) => taintPartFault(part) !== undefined)).toEqual([false, true, true]);
});
