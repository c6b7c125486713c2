import type { Diagnostic, Report } from '../scheduling/model/report';
import { pathWithin, type Root, STDIN } from './files';
import { coverageOf, outcomeOf } from './summary';
import { printable } from './terminal';
import { formatLocation, messageLines } from './text';

/** Workflow commands, one a line, which GitHub Actions shows on the lines of a pull request. */
export function formatGithub(report: Report, root: Root): string {
  const summary = command('notice', { title: 'rayfit' }, [outcomeOf(report), ...coverageOf(report)]);
  return [...report.diagnostics.map((diagnostic) => annotation(diagnostic, root)), summary].join('');
}

function annotation(diagnostic: Diagnostic, root: Root): string {
  const { severity, rule: title, location } = diagnostic;
  const lines = messageLines(diagnostic);
  if (!location) return command(severity, { title }, lines);
  if (location.file === STDIN) return command(severity, { title }, [...lines, `at ${formatLocation(location)}`]);
  const file = pathWithin(root, location.file) ?? location.file;
  return command(severity, { file, line: location.line, col: location.column, title }, lines);
}

function command(
  name: string,
  properties: Readonly<Record<string, string | number>>,
  lines: readonly string[],
): string {
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${pairs.join(',')}::${lines.map(printable).join('\n').replace(/[%\n]/g, encodeURIComponent)}\n`;
}
