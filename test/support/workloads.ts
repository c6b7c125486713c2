import { analyze } from '../../src/scheduling/analysis';
import { workloadsOf } from '../../src/scheduling/readers';
import type { CheckOptions } from '../../src/scheduling';
import { findingsOf } from './findings';

/** The one workload that the objects make. */
export function workloadIn(...objects: object[]) {
  const { scope, failures } = analyze(objects, {});
  expect(failures).toEqual([]);
  const [workload, ...others] = workloadsOf(scope);
  if (!workload || others.length > 0) throw new Error('the objects do not make exactly one workload');
  return workload;
}

export function sizesOf(podSets: readonly { name: string; count: number }[] = []) {
  return podSets.map(({ name, count }) => `${name} ${count}`);
}

/** A case, its objects, and the paths of what the rule reports: a warning's has `?` in front. */
export type RuleCase = readonly [title: string, objects: object | object[], ...paths: string[]];

export function describeRule(rule: string, cases: readonly RuleCase[], options?: CheckOptions) {
  describe(rule, () => {
    for (const [title, objects, ...paths] of cases) {
      test(`${paths.length > 0 ? 'reports' : 'accepts'} ${title}`, () => {
        const found = findingsOf(rule, [objects].flat(), options);
        expect(found.map(({ severity, path }) => (severity === 'warning' ? `?${path}` : path))).toEqual(paths);
        // An object that the schema refuses would pass without reaching the rule.
        const unread = analyze([objects].flat(), options ?? {}).scope.inspections.filter(({ readable }) => !readable);
        expect(unread.flatMap(({ faults }) => faults.map(({ message }) => message))).toEqual([]);
      });
    }
  });
}
