import { type Analysis, analyze } from './analysis';
import { reportOn } from './check';
import { describeObject } from './model/manifest';
import type { Diagnostic, Report, WorkloadFit } from './model/report';
import type { CheckOptions } from './options';

const DOUBT = 'some input could not be read, and it may hold the pool, queue or policy that decides this';

/**
 * The report on a set that is known to lack some objects. An error stays one only if its object gives it when checked
 * alone: any other rests on the set being whole, and becomes a warning. No workload is known to fit.
 */
export function reportOnPartialSet(analysis: Analysis, options: CheckOptions): Report {
  const report = reportOn(analysis);
  const proven = new Set(provenErrors(analysis, options));
  const doomed = new Set([...proven].map(({ object }) => describeObject(object)));
  const weakened = (diagnostic: Diagnostic): Diagnostic =>
    diagnostic.severity === 'warning' || proven.has(diagnostic)
      ? diagnostic
      : { ...diagnostic, severity: 'warning', notes: [...diagnostic.notes, `not proven: ${DOUBT}`] };
  const doubted = (fit: WorkloadFit): WorkloadFit =>
    fit.verdict === 'never' && doomed.has(describeObject(fit.object))
      ? fit
      : { ...fit, verdict: 'unknown', unchecked: [...fit.unchecked, DOUBT] };
  return { ...report, diagnostics: report.diagnostics.map(weakened), workloads: report.workloads.map(doubted) };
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
