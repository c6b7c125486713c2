import { ManifestError, parseManifests } from '../../src/manifests';
import { decode } from '../../src/manifests/decode';
import { originOf } from '../../src/scheduling/model/origin';
import { yaml } from '../support/cli';

const named = (name: string) => ({ apiVersion: 'v1', kind: 'Node', metadata: { name } });
const [a, b] = [named('a'), named('é')];
const list = (...items: object[]) => ({ apiVersion: 'v1', items, kind: 'List' });

function placeOf(object: unknown, ...path: (string | number)[]) {
  const { line, column } = originOf(object)!(path).location!;
  return `${line}:${column}`;
}

function faultOf(work: () => unknown): ManifestError {
  try {
    work();
  } catch (error) {
    if (error instanceof ManifestError) return error;
    throw error;
  }
  throw new Error('it was accepted');
}

describe('forms', () => {
  test.each(
    Object.entries({
      documents: yaml(a, b),
      'byte-order marks': `\uFEFF${yaml(a)}---\n\uFEFF${yaml(b)}`,
      CRLF: yaml(a, b).replaceAll('\n', '\r\n'),
      'empty documents': `---\n# Source: x\n--- # note\n${yaml(a)}...\n---\n---\nnull\n---\n${yaml(b)}---`,
      'a JSON array': JSON.stringify([a, b], null, '\t'),
      'concatenated JSON': `${JSON.stringify(a, null, 2)}${JSON.stringify(b)}\n`,
      'nested Lists': yaml(list(a, list(b), list())),
      'a typed list': JSON.stringify({
        apiVersion: 'v1',
        kind: 'NodeList',
        items: [a, b].map(({ metadata }) => ({ metadata })),
      }),
    }),
  )('%s', (_, text) => expect(parseManifests(text)).toEqual([a, b]));

  test('braces in strings and comments are text', () => {
    const text = 'a: "{{ .Values.x }}"\nb: |\n  {{ .Values.x }}\nc: down {{ $labels.host }} # {{ .Values.x }}';
    expect(parseManifests(text)).toEqual([
      { a: '{{ .Values.x }}', b: '{{ .Values.x }}\n', c: 'down {{ $labels.host }}' },
    ]);
  });

  test.each(['', '\uFEFF'])('UTF-8 and UTF-16 are decoded, with the mark %j', (mark) => {
    const little = Buffer.from(mark + yaml(b), 'utf16le');
    for (const bytes of [Buffer.from(mark + yaml(b)), little, Buffer.from(little).swap16()]) {
      expect(decode(bytes, 'f')).toBe(yaml(b));
    }
  });

  test('a legacy code page is refused at its line', () => {
    expect(faultOf(() => decode(Buffer.from(yaml(b), 'latin1'), 'f')).message).toMatch(/^f:4:9: .*UTF-8/);
  });
});

describe('places', () => {
  test('keys, items, and the nearest ancestor of an absent field', () => {
    const [, object] = parseManifests('a: 1\r\n---\r\n# note\r\nspec:\r\n  list:\r\n    - x\r\n    - "k": 1\r\n');
    expect(placeOf(object)).toBe('4:1');
    expect(placeOf(object, 'spec', 'list', 1, 'k')).toBe('7:7');
    expect(placeOf(object, 'spec', 'list', 5, 'k')).toBe('5:3');
  });

  test('through aliases and merge keys', () => {
    const [object] = parseManifests('base: &base\n  x: 1\n  z: 1\ncopy: *base\nmerged:\n  <<: *base\n  z: 2\n');
    const paths = [['copy'], ['copy', 'x'], ['merged', 'x'], ['merged', 'z']];
    expect(paths.map((path) => placeOf(object, ...path))).toEqual(['4:1', '2:3', '2:3', '7:3']);
  });

  test('after a line that only kubectl finds indented enough', () => {
    const [object] = parseManifests('a:\n  b: [\n  x,\n  ]\n  c: 1\n');
    expect([placeOf(object, 'a', 'b', 0), placeOf(object, 'a', 'c')]).toEqual(['3:3', '5:3']);
  });

  const many = Array.from({ length: 3000 }, (_, index) => named(`node-${index}`));
  test.each(
    Object.entries({
      YAML: yaml(list(...many)),
      'YAML as kubectl indents it': yaml(list(...many)).replace(/^ {2}/gm, ''),
      JSON: JSON.stringify(list(...many), null, 4),
      'YAML with aliases between items': yaml(list(...many))
        .replace('kind: Node', 'kind: &k Node')
        .replaceAll('kind: Node', 'kind: *k'),
    }),
  )('in a long List, in %s', (_, text) => {
    const objects = parseManifests(text);
    expect(objects).toEqual(many);
    const line = text.split('\n').findIndex((each) => each.includes('node-2998')) + 1;
    expect(placeOf(objects[2998], 'metadata', 'name')).toMatch(new RegExp(`^${line}:`));
  });
});

describe('faults', () => {
  test.each([
    ['```yaml\na: 1\n```', /:1:1: .*Markdown fence/],
    ['a: 1\n<<<<<<< ours\nb: 1\n=======\nb: 2', /:2:1: .*merge conflict/],
    ['a: 1\nb:\u00A0x\nc: 1', /:2:3: .*no-break space/],
    ['{\n  // note\n  "a": 1\n}', /:2:3: .*comment/],
  ])('what pasting leaves behind is named: %j', (text, message) => {
    expect(() => parseManifests(text)).toThrow(message);
  });

  const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  const tower = Array.from({ length: 300 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}]`);
  test.each([
    ['a: 1\n---\nb:\n  c: 1\n d: hunter2', 'invalid-yaml', 5],
    ['a:\n\tb: hunter2', 'invalid-yaml', 2],
    ['a: "hunter2\nb: 1\nc: 1\n', 'invalid-yaml', 2],
    ['a: *hunter2', 'invalid-yaml', 1],
    ['a: !hunter2!x y', 'invalid-yaml', 1],
    ['a: !hunter2^ y', 'invalid-yaml', 1],
    ['a: 1\n---\nhunter2', 'invalid-yaml', 3],
    ['a: |\n  {{ x }}\nb: "c {{ d }}"\n e: 1', 'invalid-yaml', 4],
    ['a: 1\nb: 1\na: hunter2', 'duplicate-key', 3],
    ['{"a": 1,\n"a": 2}', 'duplicate-key', 2],
    ['a: 1\nb: {{ .Values.b }}', 'unrendered-template', 2],
    ['a: 1\nb: {{ .Values.b }}-x', 'unrendered-template', 2],
    ['a: 1\nb: ray:{{ .Values.tag }}', 'unrendered-template', 2],
    ['{{- if .Values.on }}\na: 1\n{{- end }}', 'unrendered-template', 1],
    ['a:\n  b: 1\n  {{- toYaml .Values.c | nindent 2 }}\nd: 1', 'unrendered-template', 3],
    ['a:\n  b: |\n    x\n{{ include "y" . | indent 4 }}\nd: 1', 'unrendered-template', 4],
    ['['.repeat(100_000), 'input-too-large', 1],
    [`a: [\n${'---\n'.repeat(1_000_000)}`, 'input-too-large', 1],
    [['a0: &a0 x', ...laughs].join('\n'), 'input-too-large', 8],
    [['a0: &a0 x', ...tower].join('\n'), 'input-too-large', 201],
  ])('%#: the kind and the line, and no value', (text, rule, line) => {
    const fault = faultOf(() => parseManifests(text, 'f.yaml'));
    expect(fault).toMatchObject({ rule, location: { file: 'f.yaml', line } });
    expect(fault.message).not.toContain('hunter2');
  });
});
