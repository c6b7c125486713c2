import { Yaml } from 'cdk8s';
import fc from 'fast-check';
import { quickStringify, withQuickYaml } from '../../../src/constructs/synth/quick-yaml';

const stringify = Yaml.stringify.bind(Yaml);

const text = fc.oneof(
  fc.constantFrom('', 'on', 'false', 'e5', '1', '0o10', '1:30', '<<', '---', '... a', '%a', 'a: b', 'a\nb\n', 'toJSON'),
  fc.constantFrom('k'.repeat(1100), `"${'long '.repeat(30)}'`, '\u2028', 'a\rb', ' a', '\u0007'),
  fc.stringMatching(/^[aefn/]{2}[a1e./:_-]{3,6}$/),
  fc.string({ maxLength: 4 }),
);
const { document } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(text, fc.constantFrom<unknown>(0, -0, 1.5, 1e21, NaN, true, null, undefined)),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('document'),
  ),
  document: fc.dictionary(text, tie('value'), { maxKeys: 3, noNullPrototype: true }),
}));

describe('quickStringify', () => {
  it('gives the bytes that cdk8s gives', () => {
    const quick = quickStringify(stringify);
    const property = fc.property(fc.array(document, { maxLength: 2 }), (documents) => {
      expect(quick(...documents)).toBe(stringify(...documents));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('keeps the anchor of an object that comes twice', () => {
    const shared = { a: 1 };
    expect(quickStringify(stringify)({ shared, again: shared })).toBe(stringify({ shared, again: shared }));
  });

  it('lays an ordinary document out itself', () => {
    const spy = jest.fn(stringify);
    const pod = { spec: { containers: [{ name: 'on', args: [[1], []], resources: {} }] } };
    expect(quickStringify(spy)(pod)).toBe(stringify(pod));
    expect(spy).not.toHaveBeenCalledWith(pod);
  });
});

it('gives cdk8s its own writer back, even after a failure', () => {
  const own = Yaml.stringify;
  expect(() => withQuickYaml(() => JSON.parse('{'))).toThrow();
  expect(Yaml.stringify).toBe(own);
});
