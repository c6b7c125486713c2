import { dump } from 'js-yaml';

interface Line {
  readonly sign: ' ' | '-' | '+';
  readonly text: string;
}

/** The change from one set of objects to another as a YAML diff: the lines that differ, under the keys above them. */
export function exampleDiff(bad: readonly object[], good: readonly object[]): string {
  const lines = diff(yamlLines(bad), yamlLines(good));
  const shown = new Set<number>();
  for (const [index, { sign }] of lines.entries()) {
    if (sign !== ' ') for (const kept of [index, ...contextOf(lines, index)]) shown.add(kept);
  }
  const kept = lines.filter((_, index) => shown.has(index));
  return kept
    .slice(kept[0]?.text === '---' ? 1 : 0)
    .map(({ sign, text }) => `${sign} ${text}`.trimEnd())
    .join('\n');
}

function yamlLines(objects: readonly object[]): string[] {
  const options = { noRefs: true, lineWidth: -1, skipInvalid: true };
  return objects.flatMap((object) => ['---', ...dump(object, options).trimEnd().split('\n')]);
}

/** The lines that say where a line is: its parents, the first line of each list item among them, and the kind. */
function* contextOf(lines: readonly Line[], index: number): Generator<number, void, void> {
  const indentOf = (text: string): number => text.search(/\S|$/);
  let indent = indentOf(lines[index]?.text ?? '');
  for (let at = index; at >= 0; at--) {
    const text = lines[at]?.text ?? '';
    if (text === '---') return yield at;
    if (text.startsWith('kind:')) yield at;
    if (text === '' || indentOf(text) >= indent) continue;
    indent = indentOf(text);
    yield at;
  }
}

/** By the longest common subsequence, which is cheap for examples of this size. */
function diff(before: readonly string[], after: readonly string[]): Line[] {
  const width = after.length + 1;
  const table = new Uint32Array((before.length + 1) * width);
  const common = (i: number, j: number): number => table[i * width + j] ?? 0;
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      table[i * width + j] =
        before[i] === after[j] ? common(i + 1, j + 1) + 1 : Math.max(common(i + 1, j), common(i, j + 1));
    }
  }

  const lines: Line[] = [];
  for (let [i, j] = [0, 0]; i < before.length || j < after.length;) {
    const isRemoval = i < before.length && (j === after.length || common(i + 1, j) >= common(i, j + 1));
    const sign = before[i] === after[j] ? ' ' : isRemoval ? '-' : '+';
    lines.push({ sign, text: (sign === '+' ? after[j] : before[i]) ?? '' });
    if (sign !== '+') i++;
    if (sign !== '-') j++;
  }
  return lines;
}
