import type { Outcome } from '../../model/finding';
import { type RayStart, rayStartsOf } from '../../ray/start';
import type { Scope } from '../../scope';
import { type GroupParts, rayCluster, type RayParts } from '../examples';
import type { RuleExample } from '../rule';

/** A check that judges each head and worker group on its own. */
export function eachStart(judge: (start: RayStart, scope: Scope) => Iterable<Outcome>): (scope: Scope) => Outcome[] {
  return (scope) => rayStartsOf(scope).flatMap((start) => [...judge(start, scope)]);
}

export const AUTOSCALING: RayParts = { cluster: { enableInTreeAutoscaling: true } };

/** An example of two clusters that differ in their worker group. */
export function workersExample(bad: GroupParts, good: GroupParts, rest: RayParts = {}): RuleExample {
  return { bad: [rayCluster({ ...rest, workers: bad })], good: [rayCluster({ ...rest, workers: good })] };
}

export function withParams(rayStartParams: Readonly<Record<string, string>>): GroupParts {
  return { group: { rayStartParams } };
}
