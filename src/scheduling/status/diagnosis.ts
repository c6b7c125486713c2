// What the checker says of a live workload that is not getting anywhere.
import { check } from '../check';
import type { Manifest } from '../model/manifest';
import type { Diagnostic, Report } from '../model/report';
import type { CheckOptions } from '../options';
import { RULES } from '../rules';
import type { Stage } from '../rules/rule';
import type { WorkloadState } from './model';
import type { Reading } from './reading';

/** The errors that an administrator or a controller is likely to lift in time. */
const PASSING_ERRORS = ['stopped-queue', 'inactive-admission-check'];

/** What leaves a workload's pods running, and the workload never ready. KubeRay tells these only to its log. */
const STALLS = ['missing-dashboard-port', 'missing-serve-port', 'unreachable-gcs-port'];
const STARTING: readonly WorkloadState[] = ['creating', 'pods-pending', 'running'];

/** Runs only the rules of these stages, or with these ids. */
function checkOnly(chosen: readonly string[], objects: readonly Manifest[], options: CheckOptions): Report {
  const others = RULES.filter(({ id, stage }) => !chosen.includes(stage) && !chosen.includes(id));
  const off = others.map(({ id }): [string, 'off'] => [id, 'off']);
  const custom = (options.customRules ?? []).map(({ id }): [string, 'off'] => [id, 'off']);
  const sources = objects.map(({ source }) => source);
  return check(sources, { ...options, rules: { ...options.rules, ...Object.fromEntries([...off, ...custom]) } });
}

/** The reasons for which the operator would refuse the object. */
export function operatorObjections(manifest: Manifest, options: CheckOptions): Diagnostic[] {
  return errorsAt('object', manifest, options);
}

function errorsAt(stage: Stage, manifest: Manifest, options: CheckOptions): Diagnostic[] {
  return checkOnly([stage], [manifest], options).diagnostics.filter(({ severity }) => severity === 'error');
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
  const hasStarted = manifest.root.at('status', 'jobStatus').value === 'RUNNING';
  if (reading.state === 'crash-loop') return { ...reading, diagnostics: errorsAt('ray', manifest, options) };
  if (STARTING.includes(reading.state) && !hasStarted)
    return { ...reading, diagnostics: checkOnly(STALLS, [manifest], options).diagnostics };
  if (!needsSurroundings(reading) || surroundings.length === 0) return { ...reading, diagnostics: [] };

  const { diagnostics, workloads } = checkOnly(['queue', 'placement'], [...surroundings, manifest], options);
  const isHopeless = diagnostics.some(({ severity, rule }) => severity === 'error' && !PASSING_ERRORS.includes(rule));
  const isCrowded = workloads[0]?.verdict === 'fits' && diagnostics.length === 0;
  const crowding = isCrowded
    ? ['as declared it would fit on an empty cluster, so other work probably holds the room']
    : [];
  const outlook = isHopeless && !hasStarted ? 'stuck' : reading.outlook;
  return { ...reading, outlook, notes: [...reading.notes, ...crowding], diagnostics };
}
