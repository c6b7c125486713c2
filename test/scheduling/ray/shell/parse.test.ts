import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parseScript } from '../../../../src/scheduling/ray/shell/parse';
import { escapeForKubelet, expandAsKubelet, shellQuote } from '../../../../src/scheduling/ray/shell/quote';

const bash = (script: string, input: readonly string[]) =>
  execFileSync('bash', ['-c', script], { input: input.map((each) => `${each}\0`).join(''), encoding: 'utf8' });

const sample = (tokens: readonly string[], numRuns: number, glue: readonly string[]) =>
  fc.sample(
    fc
      .array(fc.tuple(fc.constantFrom(...tokens), fc.constantFrom(...glue)), { minLength: 1, maxLength: 8 })
      .map((parts) => parts.flat().join('')),
    { numRuns, seed: 7 },
  );

function commandsOf(script: string) {
  const parsed = parseScript(script);
  if (parsed.status !== 'valid') throw new Error(parsed.reason);
  return parsed.commands;
}

test('a script is called valid or invalid only when bash agrees', () => {
  const tokens = [
    ...['a', 'a', 'a', 'b c', 'x=1', ';', ';', '&&', '||', '|', '&', '\n', '\n', '(', ')', '{', '}', '!', '#', '\\'],
    ...['"', "'", '`', '"q"', '$x', '${x}', '$(', '$(a)', '>', '<', '2>&1', '<<E', '\nE\n', ';;', '$'],
    ...['if a; then', 'else', 'fi', '; fi', 'while a; do', '; done', 'for i in 1; do', 'then', 'in'],
  ];
  const scripts = sample(tokens, 600, [' ', ' ', '']).filter((script) => parseScript(script).status !== 'unknown');
  const verdicts = bash(
    'while IFS= read -rd "" s; do bash -nc -- "$s" 2>/dev/null </dev/null && echo valid || echo invalid; done',
    scripts,
  ).split('\n');
  expect(scripts.filter((script, index) => parseScript(script).status !== verdicts[index])).toEqual([]);
  expect(verdicts.filter((verdict) => verdict === 'valid').length).toBeGreaterThan(50);
  expect(verdicts.filter((verdict) => verdict === 'invalid').length).toBeGreaterThan(50);
});

test('known words are those that bash passes', () => {
  const tokens = ['a', '--k=', '"', "'", '\\', '\\"', '{', '}', ',', ':', '""', '"a b"', "'$x'", '$', '#', '\\\n'];
  const known = sample(tokens, 3000, ['', '', '', ' ']).flatMap((text) => {
    const parsed = parseScript(`show ${text}`);
    const [command, other] = parsed.status === 'valid' ? parsed.commands : [];
    return command?.words.every((word) => word.known) && !other ? [{ text, words: command.words.slice(1) }] : [];
  });
  const printed = bash(
    'show() { for w; do printf "<%s>" "$w"; done; }; while IFS= read -rd "" s; do eval "show $s"; printf "\\0"; done',
    known.map(({ text }) => text),
  ).split('\0');
  const expected = known.map(({ words }) => words.map(({ text }) => `<${text}>`).join(''));
  expect(known.filter((_, index) => printed[index] !== expected[index]).map(({ text }) => text)).toEqual([]);
  expect(known.length).toBeGreaterThan(1000);
});

test('quoted text survives the kubelet and bash', () => {
  const texts = [
    '',
    ...sample(["'", '"', '$', '$(A)', '$A', '`', '\\', '\n', '*', '~', 'é', '(', ')'], 300, ['', ' ']),
  ];
  const scripts = texts.map((text) => expandAsKubelet(escapeForKubelet(shellQuote(text)), () => 'expanded'));
  const printed = bash('while IFS= read -rd "" s; do eval "printf \'%s\\0\' $s"; done', scripts);
  expect(printed.split('\0').slice(0, -1)).toEqual(texts);
});

test('the kubelet expands what is defined, and halves `$$`', () => {
  const valueOf = (name: string) => (name === 'A' ? '1' : undefined);
  expect(expandAsKubelet('$(A) $(B) $$(A) $$$(A) $A $(A $$', valueOf)).toBe('1 $(B) $(A) $1 $A $(A $');
});

test.each(['$X', '"${X:-1}"', '$(nproc)', '`nproc`', '$((1 + 2))', '~/x', '*.py', '{1..3}'])(
  '%s is not known',
  (word) => {
    expect(commandsOf(`echo ${word}`)[0]?.words.map(({ known }) => known)).toEqual([true, false]);
  },
);

test('commands come with their place, and comments and here-documents are none', () => {
  const commands = commandsOf('A=1 one >log & if two; then three; fi # four\ncat <<E\nfive\nE\nsix');
  expect(commands.map(({ words, within, end }) => [words[0]?.text, within.join(), end])).toEqual([
    ['one', '', '&'],
    ['two', 'if', ';'],
    ['three', 'if', ';'],
    ['cat', '', '\n'],
    ['six', '', ''],
  ]);
});

test.each(['case a in a) b;; esac', '[[ a ]]', 'f() { a; }', 'a=(1)', 'diff <(a) b', '( '.repeat(10_000)])(
  'what is not modelled is not judged (%#)',
  (script) => expect(parseScript(script).status).toBe('unknown'),
);
