import fc from 'fast-check';
import { dump } from 'js-yaml';
import { composeInFull } from '../../../src/scheduling/yaml/compose';
import type { Marks } from '../../../src/scheduling/yaml/marks';
import { readPlainBlock } from '../../../src/scheduling/yaml/plain-block';

/** The value with the offset of each of its parts, so that one comparison covers both. */
function withOffsets(value: unknown, marks: Marks): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const parts = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return [
    Array.isArray(value),
    parts.map(([key, part]) => [key, marks.get(value)?.get(key), withOffsets(part, marks)]),
  ];
}

/** Tells whether the quick reader took the text. */
function agreesWithJsYaml(text: string): boolean {
  const [quickMarks, marks]: [Marks, Marks] = [new Map(), new Map()];
  const quick = readPlainBlock(text, quickMarks);
  if (quick === undefined) return false;
  const full = composeInFull(text, { strict: true, aliased: { count: 0 }, marks });
  expect(withOffsets(quick, quickMarks)).toEqual(withOffsets(full, marks));
  return true;
}

const KEYS = ['a', 'b', 'name', 'example.com/gpu', 'constructor', 'toString'];
const WORDS = ['x', 'a b', '1', '-1', '0644', '1.5', '4Gi', 'yes', 'null', '--flag=a:b', 'http://h:80/p', '', 'a, [b]'];
const SPLINTERS = [
  ...[' ', '  ', '\n', '\n  ', '\n- ', '- ', '-', ':', ': ', '#', ' #', ' # c', '"', "'", '\\', '{}', '[]', '{', ']'],
  ...['a: ', 'on', '.inf', '&a ', '*a', '!!str ', '|', '>', '? ', '<<: ', '\n...', '\n---', '{{', '~', '\t', '\r', '%'],
];

const { collection } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, fc.constantFrom<unknown>(...WORDS, 7, 0.5, true, null), tie('collection')),
  collection: fc.oneof(
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const printed = fc
  .tuple(collection, fc.boolean(), fc.integer({ min: 2, max: 4 }))
  .map(([spec, seqNoIndent, indent]) => dump({ spec }, { seqNoIndent, indent, noRefs: true }));

describe('readPlainBlock', () => {
  it('reads what people and tools commonly write', () => {
    const text = `# A comment
kind: Pod   # another
spec:

  empty:
  containers:
  - name: "a: b"
    args:
      - --port=80
      - - 0644
    resources: {}
`;
    expect(agreesWithJsYaml(text)).toBe(true);
    expect(readPlainBlock(text)).toEqual([
      { kind: 'Pod', spec: { empty: null, containers: [{ name: 'a: b', args: ['--port=80', [420]], resources: {} }] } },
    ]);
  });

  it.each([
    ['a duplicate key', 'a: 1\na: 2\n'],
    ['a value that goes on below', 'a: one\n  two\n'],
    ['a key that is not text', 'on: 1\n'],
    ['a template', 'a: x{{ .Values.b }}\n'],
    ['a misplaced entry', 'a:\n    b: 1\n  c: 2\n'],
    ['infinity', 'a: .inf\n'],
    ['deep nesting', `${'- '.repeat(500)}a\n`],
  ])('leaves %s to the full parser', (_, text) => {
    expect(readPlainBlock(text)).toBeUndefined();
  });

  it('agrees with js-yaml on values and offsets wherever it gives an answer', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...SPLINTERS)), { maxLength: 3 });
    const numRuns = 3000;
    let taken = 0;
    const property = fc.property(printed, edits, (whole, changes) => {
      const text = changes.reduce((before, [place, cut, splinter]) => {
        const at = place % (before.length + 1);
        return before.slice(0, at) + splinter + before.slice(at + cut);
      }, whole);
      taken += Number(agreesWithJsYaml(text));
    });
    fc.assert(property, { seed: 1, numRuns });
    expect(taken).toBeGreaterThan(numRuns / 5);
  });
});
