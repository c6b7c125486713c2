import { describeObject } from '../scheduling/model/manifest';
import type { Diagnostic, Report, SourceLocation } from '../scheduling/model/report';
import { mayHoldSecret } from './secrets';
import { countOf, coverageOf, outcomeOf } from './summary';
import { type Paint, painter, printable } from './terminal';

export interface TextOptions {
  /** Whether to use a terminal's colours. @default false */
  readonly color?: boolean;
  /** Gives the text of a line, to show under the headline. @default - no line is shown */
  readonly sourceLine?: (location: SourceLocation) => string | undefined;
}

/** A longer line is likely to be a whole object, and is not shown. */
const LONGEST_LINE = 160;

/** Every diagnostic, then what was and was not checked. */
export function formatText(report: Report, options: TextOptions = {}): string {
  const worst = (['error', 'warning'] as const).find((severity) => countOf(report, severity) > 0);
  const summary = [...coverageOf(report).map(printable), painter(options.color)(worst ?? 'good', outcomeOf(report))];
  const diagnostics = report.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, options));
  return `${[...diagnostics, summary.join('\n')].join('\n\n')}\n`;
}

/** A diagnostic for people: the cause, the place, the evidence and the fix. It has no final line break. */
export function formatDiagnostic(diagnostic: Diagnostic, options: TextOptions = {}): string {
  const { severity, rule, message, location, construct, notes, help } = diagnostic;
  const paint = painter(options.color);
  const place = [location && formatLocation(location), subjectOf(diagnostic)].filter(Boolean).join('  ');
  const labelled = (label: string, text: string): string => `  ${paint('strong', `${label}:`)} ${printable(text)}`;
  return [
    paint(severity, `${severity}[${printable(rule)}]`) + paint('strong', `: ${printable(message)}`),
    ...(place ? [`  ${paint('frame', '-->')} ${printable(place)}`] : []),
    ...excerpt(diagnostic, location && options.sourceLine?.(location), paint),
    ...(construct === undefined ? [] : [labelled('construct', construct)]),
    ...notes.map((note) => labelled('note', note)),
    ...(help ? [labelled('help', help)] : []),
  ].join('\n');
}

/** A diagnostic as lines of plain text, for a format that carries the rule and the location itself. */
export function messageLines(diagnostic: Diagnostic): string[] {
  const { message, notes, help } = diagnostic;
  const subject = subjectOf(diagnostic);
  return [message, ...(subject ? [`in ${subject}`] : []), ...notes.map((note) => `note: ${note}`), `help: ${help}`].map(
    printable,
  );
}

/** Line 0 stands for a source that has no lines, such as a flag. */
export function formatLocation({ file, line, column }: SourceLocation): string {
  return line === 0 ? file : `${file}:${line}:${column}`;
}

/** `RayCluster ml/demo, spec.rayVersion` */
function subjectOf({ object, path }: Diagnostic): string {
  return [describeObject(object), path].filter(Boolean).join(', ');
}

function excerpt(diagnostic: Diagnostic, line: string | undefined, paint: Paint): string[] {
  const { location, severity } = diagnostic;
  if (!location || !line || line.length > LONGEST_LINE || mayHoldSecret(line, diagnostic)) return [];
  const shown = (text: string): string => printable(text.replaceAll('\t', ' '));
  const before = shown(line.slice(0, location.column - 1));
  const rest = shown(line.slice(location.column - 1));
  const width = Math.max(1, /^\S+?(?=:(?:\s|$)|[\s,(]|$)/.exec(rest)?.[0].length ?? 0);
  const number = String(location.line);
  return [
    `  ${paint('frame', `${number} |`)} ${before}${rest}`,
    `  ${paint('frame', `${' '.repeat(number.length)} |`)} ${' '.repeat(before.length)}${paint(severity, '^'.repeat(width))}`,
  ];
}
