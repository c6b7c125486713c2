import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeObject } from '../scheduling/model/manifest';
import type { Diagnostic, Report, Severity, SourceLocation } from '../scheduling/model/report';
import { pathWithin, type Root, STDIN } from './files';
import { formatJson } from './json';
import { coverageOf, outcomeOf } from './summary';
import { printable } from './terminal';
import { messageLines } from './text';

/** What a reader is told of a rule. */
export interface RuleDescription {
  readonly id: string;
  readonly severity: Severity;
  readonly summary: string;
  /** Markdown. */
  readonly explanation?: string;
}

export interface SarifRun {
  readonly version: string;
  readonly root: Root;
  readonly rules: readonly RuleDescription[];
  /** False when some input could not be read, or a part of the check failed. */
  readonly complete: boolean;
}

/** A SARIF 2.1.0 log. Suppressed findings are only counted, since code hosts would show them as open alerts. */
export function formatSarif(report: Report, { version, root, rules, complete }: SarifRun): string {
  const fired = new Set(report.diagnostics.map(({ rule }) => rule));
  const described = rules.filter(({ id }) => fired.has(id));
  const summary = { level: 'note', message: message([outcomeOf(report), ...coverageOf(report)].map(printable)) };
  const run = {
    tool: { driver: { name: 'rayfit', version, rules: described.map(descriptor) } },
    invocations: [{ executionSuccessful: complete, toolExecutionNotifications: [summary] }],
    columnKind: 'utf16CodeUnits',
    results: report.diagnostics.map((diagnostic) => ({
      ruleId: diagnostic.rule,
      ruleIndex: described.findIndex(({ id }) => id === diagnostic.rule),
      level: diagnostic.severity,
      message: message(messageLines(diagnostic)),
      locations: [locationOf(diagnostic, root)],
    })),
  };
  return formatJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] });
}

function descriptor({ id, severity, summary, explanation = summary }: RuleDescription): object {
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: explanation, markdown: explanation },
    defaultConfiguration: { level: severity },
  };
}

/** Even in plain text, SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
function message(lines: readonly string[]): object {
  const unlinked = (line: string): string => (line.includes('](') ? line.replace(/[[\]\\]/g, '\\$&') : line);
  return { text: lines.map((line) => unlinked(line).replace(/\{\d+\}/g, '{$&}')).join('\n') };
}

function locationOf({ location, object }: Diagnostic, root: Root): object {
  const name = printable(describeObject(object));
  return {
    ...(location && { physicalLocation: physicalLocation(location, root) }),
    ...(name && { logicalLocations: [{ fullyQualifiedName: name, kind: 'resource' }] }),
  };
}

function physicalLocation({ file, line, column }: SourceLocation, root: Root): object {
  const path = file === STDIN ? 'stdin' : pathWithin(root, file);
  const uri = path?.split('/').map(encodeURIComponent).join('/') || pathToFileURL(resolve(root.cwd, file)).href;
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column } };
}
