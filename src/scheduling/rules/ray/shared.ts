import type { Demands } from '../../model/demands';
import { notChecked, type Outcome } from '../../model/finding';
import { collect } from '../../model/memoize';
import { holdsUnresolved } from '../../model/unresolved';
import { explain } from '../../ray/demands/explain';
import { type Obstacle, verdictsOf } from '../../ray/demands/verdict';
import { type RayStart, rayStartsOf } from '../../ray/start';
import type { Scope } from '../../scope';
import { type GroupParts, object, rayCluster, type RayParts } from '../examples';
import type { RuleExample } from '../rule';

/** A check that judges each head and worker group on its own. */
export function eachStart(judge: (start: RayStart, scope: Scope) => Iterable<Outcome>): (scope: Scope) => Outcome[] {
  return (scope) => collect(rayStartsOf(scope), (start) => judge(start, scope));
}

export const AUTOSCALING: RayParts = { cluster: { enableInTreeAutoscaling: true } };

/** An example of two clusters that differ in their worker group. */
export function workersExample(bad: GroupParts, good: GroupParts, rest: RayParts = {}): RuleExample {
  return { bad: [rayCluster({ ...rest, workers: bad })], good: [rayCluster({ ...rest, workers: good })] };
}

export function withParams(rayStartParams: Readonly<Record<string, string>>): GroupParts {
  return { group: { rayStartParams } };
}

/** The demands that meet one kind of obstacle. */
export function obstacleFindings(scope: Scope, kind: Obstacle['kind']): Outcome[] {
  return verdictsOf(scope).flatMap((verdict): Outcome | [] => {
    if (verdict.obstacle?.kind !== kind) return [];
    const { at } = verdict.demand;
    if (holdsUnresolved(at.value)) return notChecked(at.manifest, 'a demand is not known in full until deployment');
    return explain(verdict) ?? [];
  });
}

/** A Demands document for the workload that the example builders make. */
export function demands(lists: Demands, workload = 'demo'): object {
  return object('rayfit/v1', 'Demands', 'demo', { spec: { workload: { name: workload }, ...lists } });
}

/** An example of one cluster under two sets of demands. */
export function demandsExample(bad: Demands, good: Demands, parts: RayParts = {}): RuleExample {
  return { bad: [rayCluster(parts), demands(bad)], good: [rayCluster(parts), demands(good)] };
}

export const ONE_GPU = { 'nvidia.com/gpu': '1' };
