import { parseYaml } from '../../../src/scheduling/yaml';

const read = (text: string) => (parseYaml(text) as { value: any }).value;

test.each<[string, unknown]>([
  ['yes', true],
  ['on', true],
  ['y', true],
  ['N', false],
  ['OFF', false],
  ['yEs', 'yEs'],
  ['"yes"', 'yes'],
  ['~', null],
  ['', null],
  ['0644', 420],
  ['0o10', 8],
  ['089', 89],
  ['0x1F', 31],
  ['-0b11', -3],
  ['0b-11', -3],
  ['&x\n  a: b', { a: 'b' }],
  ['&x # note\n  &y a: b', { a: 'b' }],
  ['\n  !!str a: b', { a: 'b' }],
  ['1_000', 1000],
  ['1e3', 1000],
  ['.5', 0.5],
  ['1.', 1],
  ['+1', 1],
  ['._5', '._5'],
  ['.0_9', 0.09],
  ['[cat, -, {a: -}, -]', ['cat', '-', { a: '-' }, '-']],
  ['[host:, b: , 80:]', ['host:', { b: null }, '80:']],
  ['[":80", {a: b:c}]', [':80', { a: 'b:c' }]],
  [':80', ':80'],
  ['_1', '_1'],
  ['1:30', '1:30'],
  ['2024-01-02', '2024-01-02'],
  ['2.56.0', '2.56.0'],
  ['1e999999', '1e999999'],
  ['4Gi', '4Gi'],
  ['18446744073709551616', 2 ** 64],
  ['0x1FFFFFFFFFFFFFFFF', '0x1FFFFFFFFFFFFFFFF'],
  ['!!str 1', '1'],
  ['!!int "3"', 3],
  ['!!binary aGk=', 'hi'],
  ['!custom 1', '1'],
  ['<<', '<<'],
])('the scalar %s is %p, as for kubectl', (text, value) => {
  expect(read(`key: ${text}`)).toEqual({ key: value });
});

test('a key is resolved before it becomes text', () => {
  const keys = Object.keys(read('{on: 1, 0x10: 1, 9223372036854775807: 1, 1.50: 1, 1e6: 1, 0.1234567891: 1, "no": 1}'));
  expect(keys.sort()).toEqual(['0.12345679', '1.5', '16', '1e+06', '9223372036854775807', 'no', 'true']);
});

test.each([
  'a: .inf',
  'a: .nan',
  '~: 1',
  '? [a]\n: 1',
  'a: !!int x',
  'a: &a [*a]',
  '<<: 1',
  '0xF000000000000000: a',
  'a: [[b], :80]',
  'a: !!str b: c',
  'a: !!str :',
  'a: !!float 0xF000000000000000',
])('%p is refused', (text) => {
  expect(parseYaml(text)).toEqual({ error: expect.stringContaining('(line 1)') });
});

test('a merge overrides the keys before it and yields to those after it, and the first of several wins', () => {
  const { c } = read('a: &a {x: 1, z: 1}\nb: &b {x: 2, w: 2}\nc: {x: 0, <<: [*a, *b], z: 3}');
  expect(c).toEqual({ x: 1, w: 2, z: 3 });
});

test('indentation inside brackets and quotes does not matter', () => {
  expect(read('a:\n  b: [\n  1,\n2\n  ]\n  c: "one\n  two"\n')).toEqual({ a: { b: [1, 2], c: 'one two' } });
});

test('`__proto__` is only a key', () => {
  const value = read('__proto__: {a: 1}\nb: {<<: {__proto__: {a: 1}}}');
  expect([Object.keys(value), value.a, value.b.a]).toEqual([['__proto__', 'b'], undefined, undefined]);
});

test('as in an operator, the last of two keys wins and empty text is null', () => {
  expect([read('a: 1\na: 2'), read('# nothing')]).toEqual([{ a: 2 }, null]);
});

test('a tag makes a whole key a float', () => {
  expect(read('!!float 81812677: a')).toEqual({ '8.181268e+07': 'a' });
});

test('a float key keeps the sign of its zero', () => {
  expect(read('-1e-99: a')).toEqual({ '-0': 'a' });
});

test.each(['a: 1\n---\n[', '# note\n---\na: 1\n...\n]'])('the second document of %p is never read', (text) => {
  expect(read(text)).toEqual({ a: 1 });
});

test('a fault after a lone dash keeps its line', () => {
  expect(parseYaml('a: [-, -]\nb: .inf\nc: 1')).toEqual({ error: expect.stringContaining('(line 2)') });
});
