import { describeObject } from '../scheduling/model/manifest';
import { groupBy } from '../scheduling/model/memoize';
import type { Report, Severity } from '../scheduling/model/report';
import { counted } from '../scheduling/model/wording';

const MOST_REASONS = 12;
const MOST_SUBJECTS = 3;

export function countOf({ diagnostics }: Report, severity: Severity): number {
  return diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
}

/** `2 errors, 1 warning, 1 suppressed` */
export function outcomeOf(report: Report): string {
  const parts = (['error', 'warning'] as const).map((severity) => counted(countOf(report, severity), severity));
  return [...parts, ...(report.suppressed.length > 0 ? [`${report.suppressed.length} suppressed`] : [])].join(', ');
}

/** What was and was not checked, a line at a time. The lines hold users' text as it came. */
export function coverageOf(report: Report): string[] {
  const skipped = Object.entries(report.objects.skipped).map(([kind, count]) => `${count} ${kind}`);
  const gaps = gapsOf(report);
  return [
    `Checked ${counted(report.objects.checked, 'object')}. ${verdictsOf(report)}`,
    ...(skipped.length > 0 ? [`Skipped, as no rule reads the kind: ${skipped.join(', ')}.`] : []),
    ...(gaps.length > 0 ? ['Not checked:', ...gaps.map((gap) => `  - ${gap}`)] : []),
  ];
}

function verdictsOf({ workloads }: Report): string {
  if (workloads.length === 0) return 'No workloads.';
  const byVerdict = groupBy(workloads, ({ verdict }) => verdict);
  const count = (verdict: 'fits' | 'never' | 'unknown'): number => byVerdict.get(verdict)?.length ?? 0;
  return `Workloads: ${count('fits')} will fit, ${count('never')} will never run, ${count('unknown')} unknown.`;
}

/** Each reason once, with what it concerns. */
function gapsOf({ workloads, unchecked }: Report): string[] {
  const gaps = [
    ...unchecked.map((entry) => {
      const [subject = '', ...reason] = entry.split(': ');
      return { subject, reason: reason.join(': ') };
    }),
    ...workloads.flatMap((fit) => fit.unchecked.map((reason) => ({ subject: describeObject(fit.object), reason }))),
  ];
  const lines = [...groupBy(gaps, ({ reason }) => reason)].map(([reason, group]) => {
    const subjects = group.slice(0, MOST_SUBJECTS).map(({ subject }) => subject);
    const more = group.length > MOST_SUBJECTS ? ` and ${group.length - MOST_SUBJECTS} more` : '';
    return [subjects.join(', ') + more, reason].filter(Boolean).join(': ');
  });
  if (lines.length <= MOST_REASONS) return lines;
  const rest = counted(lines.length - MOST_REASONS, 'more reason');
  return [...lines.slice(0, MOST_REASONS), `${rest}, which \`--format json\` lists`];
}
