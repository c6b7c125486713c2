import { type Analysis, analyze } from './analysis';
import { reportOn } from './check';
import { describeObject } from './model/manifest';
import type { Diagnostic, Report, WorkloadFit } from './model/report';
import type { CheckOptions } from './options';

const UNREAD_INPUT = 'some input could not be read, and it may hold the pool, queue or policy that decides this';

/**
 * The report on a set that is known to lack some objects. An error stays one only if its object gives it when checked
 * alone: any other rests on the set being whole, and becomes a warning. No workload is known to fit.
 */
export function reportOnPartialSet(analysis: Analysis, options: CheckOptions, doubt = UNREAD_INPUT): Report {
  const report = reportOn(analysis);
  const proven = new Set(provenErrors(analysis, options));
  const doomed = new Set([...proven].map(({ object }) => describeObject(object)));
  const weakened = (diagnostic: Diagnostic): Diagnostic =>
    diagnostic.severity === 'warning' || proven.has(diagnostic)
      ? diagnostic
      : { ...diagnostic, severity: 'warning', notes: [...diagnostic.notes, `not proven: ${doubt}`] };
  const revised = (fit: WorkloadFit): WorkloadFit =>
    fit.verdict === 'never' && doomed.has(describeObject(fit.object)) ? fit : doubted(fit, doubt);
  return { ...report, diagnostics: report.diagnostics.map(weakened), workloads: report.workloads.map(revised) };
}

/** The report on a set that lacks only objects that would take room. Its errors stand, and nothing is known to fit. */
export function reportWithDoubt(analysis: Analysis, doubt: string): Report {
  const report = reportOn(analysis);
  return { ...report, workloads: report.workloads.map((fit) => (fit.verdict === 'never' ? fit : doubted(fit, doubt))) };
}

function doubted(fit: WorkloadFit, doubt: string): WorkloadFit {
  return { ...fit, verdict: 'unknown', unchecked: [...fit.unchecked, doubt] };
}

function* provenErrors({ scope, ledger }: Analysis, options: CheckOptions): Iterable<Diagnostic> {
  for (const { manifest } of scope.inspections) {
    if (!ledger.hasError(manifest)) continue;
    const alone = new Set(
      reportOn(analyze([manifest.source], options))
        .diagnostics.filter(isError)
        .map(identity),
    );
    yield* ledger.entryFor(manifest).diagnostics.filter((found) => isError(found) && alone.has(identity(found)));
  }
}

function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

function identity({ rule, path }: Diagnostic): string {
  return `${rule} ${path}`;
}
