// What the checker says of a live workload that is not getting anywhere.
import { check } from '../check';
import type { Manifest } from '../model/manifest';
import type { Diagnostic, Report, Severity } from '../model/report';
import type { CheckOptions } from '../options';
import { RULES } from '../rules';
import type { Stage } from '../rules/rule';
import type { Reading } from './reading';

/** The errors that an administrator or a controller is likely to lift in time. */
const PASSING_ERRORS = ['stopped-queue', 'inactive-admission-check'];

function checkStages(stages: readonly Stage[], objects: readonly Manifest[], options: CheckOptions): Report {
  const off = RULES.filter(({ stage }) => !stages.includes(stage)).map(({ id }): [string, Severity | 'off'] => [
    id,
    'off',
  ]);
  const custom = (options.customRules ?? []).map(({ id }): [string, 'off'] => [id, 'off']);
  const sources = objects.map(({ source }) => source);
  return check(sources, { ...options, rules: { ...options.rules, ...Object.fromEntries([...off, ...custom]) } });
}

/** The reasons for which the operator would refuse the object. */
export function operatorObjections(manifest: Manifest, options: CheckOptions): Diagnostic[] {
  return checkStages(['object'], [manifest], options).diagnostics.filter(({ severity }) => severity === 'error');
}

export function needsSurroundings({ state }: Pick<Reading, 'state'>): boolean {
  return state === 'queued' || state === 'unschedulable';
}

export function diagnosed(
  reading: Reading,
  manifest: Manifest,
  surroundings: readonly Manifest[],
  options: CheckOptions,
): Reading & { diagnostics: Diagnostic[] } {
  const isIgnored = reading.state === 'creating' && manifest.root.at('status').value === undefined;
  if (isIgnored || reading.state === 'failed-validation')
    return { ...reading, diagnostics: operatorObjections(manifest, options) };
  if (!needsSurroundings(reading) || surroundings.length === 0) return { ...reading, diagnostics: [] };

  const { diagnostics, workloads } = checkStages(['queue', 'placement'], [...surroundings, manifest], options);
  const isHopeless = diagnostics.some(({ severity, rule }) => severity === 'error' && !PASSING_ERRORS.includes(rule));
  const isCrowded = workloads[0]?.verdict === 'fits' && diagnostics.length === 0;
  const crowding = isCrowded
    ? ['as declared it would fit on an empty cluster, so other work probably holds the room']
    : [];
  const hasStarted = manifest.root.at('status', 'jobStatus').value === 'RUNNING';
  const outlook = isHopeless && !hasStarted ? 'stuck' : reading.outlook;
  return { ...reading, outlook, notes: [...reading.notes, ...crowding], diagnostics };
}
