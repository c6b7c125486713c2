import { check, type Diagnostic } from '../../../src/scheduling';
import type { Stage } from '../../../src/scheduling/rules/rule';
import type { ControlPlane } from '../../rig/cluster/control-plane';
import type { Manifest } from '../../rig/cluster/objects';
import type { Observation } from '../../rig/cluster/observe';
import type { Outcome } from '../../rig/cluster/outcome';
import type { Tally } from '../../rig/suite';
import { blindSpot, stageOf } from './blind-spots';
import { deployable, isWorkload, observeAfresh, TARGET, turnsOf } from './scenario';
import { showProgress } from './selection';
import { valuesAt } from './surroundings';
import { SHOWN_WARNINGS } from './warnings';

interface Trial {
  readonly name: string;
  readonly errors: readonly Diagnostic[];
  /** The ids of the rules that warn. */
  readonly warnings: readonly string[];
  readonly applied: readonly Manifest[];
}

const SETS_AT_ONCE = 12;

const REFUSALS: readonly Outcome[] = ['rejected', 'refused', 'pods-refused', 'not-queued'];
const WAITS: readonly Outcome[] = ['not-admitted', 'unschedulable'];

/** What bears out an error of each stage. A failure somewhere else has another cause, and `undecided` proves nothing. */
const SIGNS: Partial<Record<Stage, readonly Outcome[]>> = {
  schema: ['rejected'],
  object: REFUSALS,
  pod: REFUSALS,
  queue: ['not-queued', 'not-admitted'],
  placement: ['unschedulable', 'pods-refused'],
};

export function errorsOf(objects: readonly unknown[]): Diagnostic[] {
  return check(objects, TARGET).diagnostics.filter(({ severity }) => severity === 'error');
}

/** With no nodes or no queues in the set, rayfit takes them to be elsewhere, and does not judge what they would do. */
function faultsOf(observations: readonly Observation[], objects: readonly Manifest[]): Observation[] {
  const has = (kind: string): boolean => objects.some((object) => object.kind === kind);
  const harmless: Outcome[] = ['accepted', 'bound'];
  if (!has('Node')) harmless.push('unschedulable');
  if (!has('LocalQueue')) harmless.push('not-admitted');
  // Kueue tells only one pod of a group why the group is not queued.
  const unqueued = observations.flatMap(({ object, outcome }) => (outcome === 'not-queued' ? object : []));
  const told = turnsOf(observations.map(({ object }) => object as Manifest))
    .filter((turn) => turn.some((object) => unqueued.includes(object)))
    .flat();
  return observations.filter(
    ({ object, outcome }) =>
      !harmless.includes(outcome) && !(outcome === 'undecided' && told.includes(object as Manifest)),
  );
}

/** A verdict is about an otherwise empty cluster, so workloads that may be waiting for each other are tried alone. */
async function observeInTurn(plane: ControlPlane, objects: readonly Manifest[]): Promise<Observation[]> {
  const together = await observeAfresh(plane, objects);
  const turns = turnsOf(objects);
  if (turns.length < 2 || !faultsOf(together, objects).some(({ outcome }) => WAITS.includes(outcome))) return together;
  const setup = objects.filter((object) => !isWorkload(object));
  const alone: Observation[] = [];
  for (const turn of turns) alone.push(...(await observeAfresh(plane, [...setup, ...turn])));
  return alone;
}

/** A set that has only workloads, and names no namespace, can share the control plane with others like it. */
function canShare({ applied }: Trial): boolean {
  return applied.every(isWorkload) && valuesAt('namespace', applied).length === 0;
}

/** Observes sets at one time, each in a namespace of its own, and tells what became of each. */
async function observeSideBySide(plane: ControlPlane, trials: readonly Trial[]): Promise<Observation[][]> {
  const sets = trials.map(({ applied }, index) =>
    applied.map((object): Manifest => ({ ...object, metadata: { ...object.metadata, namespace: `set-${index}` } })),
  );
  const observations = await observeAfresh(plane, sets.flat());
  return sets.map((set) => observations.splice(0, set.length));
}

/** How far a set with no fault could be followed. */
function extentOf(observations: readonly Observation[]): Outcome {
  const outcomes = observations.map(({ outcome }) => outcome);
  return outcomes.includes('bound') && !outcomes.some((outcome) => WAITS.includes(outcome)) ? 'bound' : 'accepted';
}

function isWarnedOf({ outcome, message }: Observation, warnings: readonly string[]): boolean {
  return SHOWN_WARNINGS.some(
    (shown) => warnings.includes(shown.rule) && shown.outcome === outcome && message.includes(shown.phrase),
  );
}

function record(tally: Tally, { name, errors, warnings, applied }: Trial, observations: readonly Observation[]): void {
  const seen = faultsOf(observations, applied);
  const faults = seen.filter((fault) => !isWarnedOf(fault, warnings));
  const signs = errors.flatMap((error) => SIGNS[stageOf(error) ?? 'advice'] ?? []);
  // Nodes that the set leaves out are supplied, so an error that rests on no node can still show in the scheduler.
  const unschedulable = observations.filter(({ outcome }) => outcome === 'unschedulable');
  const sign = [...faults, ...unschedulable].find(({ outcome }) => signs.includes(outcome));
  const expected = errors.length > 0 ? 'fails as rayfit says' : 'no fault';
  const real = sign ? 'fails as rayfit says' : faults.length > 0 ? 'fails otherwise' : 'no fault';
  const evidence = {
    errors: errors.map(({ rule, message }) => `${rule}: ${message}`),
    faults: [...new Set([...faults, ...(sign ? [sign] : [])])].map(
      ({ object, outcome, message }) => `${object.kind} ${outcome}: ${message}`,
    ),
  };
  const outcome = (sign ?? faults[0])?.outcome ?? (seen.length > 0 ? 'as a warning says' : extentOf(observations));
  showProgress(name, { agrees: expected === real, outcome, ...evidence });
  tally.compare({ name, ...evidence }, expected, real, outcome);
}

/** Applies each set of objects, and tallies whether the real systems fail on it where, and only where, rayfit says. */
export async function compareVerdicts(
  plane: ControlPlane,
  tally: Tally,
  sets: ReadonlyMap<string, readonly unknown[]>,
): Promise<void> {
  const trials = [...sets].flatMap(([name, objects]): Trial[] => {
    const { diagnostics } = check(objects, TARGET);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const warnings = diagnostics.flatMap(({ rule, severity }) => (severity === 'warning' ? rule : []));
    const skipped = blindSpot(objects as Manifest[], errors);
    if (skipped === undefined) return [{ name, errors, warnings, applied: deployable(objects) }];
    showProgress(name, { skipped });
    tally.skip(skipped);
    return [];
  });
  const sharing = trials.filter(canShare);
  while (sharing.length > 0) {
    const batch = sharing.splice(0, SETS_AT_ONCE);
    const observations = await observeSideBySide(plane, batch);
    batch.forEach((trial, index) => record(tally, trial, observations[index] ?? []));
  }
  for (const trial of trials.filter((each) => !canShare(each))) {
    record(tally, trial, await observeInTurn(plane, trial.applied));
  }
}
