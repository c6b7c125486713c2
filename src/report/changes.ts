import { type Change, type Diff, type ChangeEffect, EFFECTS, type FieldChange } from '../scheduling/changes/model';
import { describeObject } from '../scheduling/model/manifest';
import { groupBy } from '../scheduling/model/memoize';
import { counted } from '../scheduling/model/wording';
import { painter, printable } from './terminal';

const MOST_FIELDS = 20;
const HARMLESS: readonly ChangeEffect[] = ['in-place', 'created', 'resumes'];

/** Each object's changes, for a terminal. */
export function formatDiffText(diff: Diff, color = false): string {
  const paint = painter(color);
  const lines = ({ effect, message, fields, notes }: Change): string[] => {
    const style = effect === 'refused' ? 'error' : HARMLESS.includes(effect) ? 'good' : 'warning';
    return [
      `  ${paint(style, `${effect}:`)} ${printable(message)}`,
      ...shownFields(fields, (text) => text).map((field) => `    ${printable(field)}`),
      ...notes.map((note) => `    ${paint('strong', 'note:')} ${printable(note)}`),
    ];
  };
  const blocks = [...byObject(diff)].map(([object, changes]) =>
    [paint('strong', printable(object)), ...changes.flatMap(lines)].join('\n'),
  );
  return `${[...blocks, summaryOf(diff)].join('\n\n')}\n`;
}

/** The same for a pull request. Whatever a user wrote is in a code span, where no markup, mention or link is live. */
export function formatDiffMarkdown(diff: Diff): string {
  const lines = ({ effect, message, fields, notes }: Change): string[] => [
    `- **${effect}**: ${prose(message)}`,
    ...shownFields(fields, code).map((field) => `  - ${field}`),
    ...notes.map((note) => `  - Note: ${prose(note)}`),
  ];
  const blocks = [...byObject(diff)].flatMap(([object, changes]) => [
    `#### ${code(object)}`,
    changes.flatMap(lines).join('\n'),
  ]);
  return `${['### What this change does', summaryOf(diff), ...blocks].join('\n\n')}\n`;
}

function byObject({ changes }: Diff): Map<string, Change[]> {
  return groupBy(changes, ({ object }) => describeObject(object));
}

function summaryOf(diff: Diff): string {
  const same = `${diff.unchanged} unchanged`;
  if (diff.changes.length === 0) return `No changes (${same}).`;
  const byEffect = groupBy(diff.changes, ({ effect }) => effect);
  const counts = EFFECTS.flatMap((effect) => (byEffect.has(effect) ? `${byEffect.get(effect)?.length} ${effect}` : []));
  return `${counted(byObject(diff).size, 'object')} changed, ${same}. Effects: ${counts.join(', ')}.`;
}

function shownFields(fields: readonly FieldChange[], quote: (text: string) => string): string[] {
  const lines = fields.slice(0, MOST_FIELDS).map(({ path, action, before, after }) => {
    const values = [before, after].flatMap((value) => (value === undefined ? [] : quote(value || '""')));
    return `${quote(path)}: ${values.length === 2 ? values.join(' -> ') : [action, ...values].join(' ')}`;
  });
  const rest = fields.length - lines.length;
  return rest > 0 ? [...lines, `${counted(rest, 'more field')}, which \`--format json\` lists`] : lines;
}

function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  const [fence, pad] = ['`'.repeat(longest + 1), longest > 0 || text === '' ? ' ' : ''];
  return `${fence}${pad}${printable(text)}${pad}${fence}`;
}

/** A message has its names in backticks, but a name may hold one too, so what lies outside them is made inert. */
function prose(text: string): string {
  const inert = (part: string): string =>
    printable(part).replace(/\S*(?:[@#]|:\/\/|www\.)\S*|[\\*_[\]<>&|~$!]/gi, (found) =>
      /^[^@#]$/.test(found) ? `\\${found}` : ` ${code(found)} `,
    );
  return text
    .split('`')
    .map((part, index) => (index % 2 === 1 ? code(part) : inert(part) || ' '))
    .join('')
    .trim();
}
