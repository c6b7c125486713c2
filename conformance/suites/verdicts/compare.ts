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

const REFUSALS: readonly Outcome[] = ['rejected', 'refused', 'pods-refused'];
const WAITS: readonly Outcome[] = ['not-admitted', 'unschedulable'];

/** What bears out an error of each stage. A failure somewhere else has another cause, and `undecided` proves nothing. */
const SIGNS: Partial<Record<Stage, readonly Outcome[]>> = {
  schema: ['rejected'],
  object: REFUSALS,
  pod: REFUSALS,
  queue: ['not-admitted'],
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
  return observations.filter(({ outcome }) => !harmless.includes(outcome));
}

/** A verdict is about an otherwise empty cluster, so workloads that may be waiting for each other are tried alone. */
async function observeFaults(plane: ControlPlane, objects: readonly Manifest[]): Promise<Observation[]> {
  const together = faultsOf(await observeAfresh(plane, objects), objects);
  const turns = turnsOf(objects);
  if (turns.length < 2 || !together.some(({ outcome }) => WAITS.includes(outcome))) return together;
  const setup = objects.filter((object) => !isWorkload(object));
  const alone: Observation[] = [];
  for (const turn of turns) alone.push(...(await observeAfresh(plane, [...setup, ...turn])));
  return faultsOf(alone, objects);
}

/** Applies a set of objects, and tallies whether the real systems fail on it where, and only where, rayfit says. */
export async function compareVerdict(
  plane: ControlPlane,
  tally: Tally,
  name: string,
  objects: readonly unknown[],
): Promise<void> {
  const errors = errorsOf(objects);
  const skipped = blindSpot(objects as Manifest[], errors);
  if (skipped !== undefined) {
    showProgress(name, { skipped });
    return tally.skip(skipped);
  }

  const faults = await observeFaults(plane, deployable(objects));
  const signs = errors.flatMap((error) => SIGNS[stageOf(error) ?? 'advice'] ?? []);
  const sign = faults.find(({ outcome }) => signs.includes(outcome));
  const expected = errors.length > 0 ? 'fails as rayfit says' : 'no fault';
  const real = sign ? 'fails as rayfit says' : faults.length > 0 ? 'fails otherwise' : 'no fault';
  const evidence = {
    errors: errors.map(({ rule, message }) => `${rule}: ${message}`),
    faults: faults.map(({ object, outcome, message }) => `${object.kind} ${outcome}: ${message}`),
  };
  showProgress(name, { agrees: expected === real, ...evidence });
  tally.compare({ name, ...evidence }, expected, real, sign?.outcome ?? real);
}
