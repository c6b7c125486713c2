import { check, type CheckOptions, type Report } from '../../src/scheduling';

/** A check that fails the test if any part of it stopped on an internal error. */
export function checked(objects: readonly unknown[], options?: CheckOptions): Report {
  const report = check(objects, options);
  expect(report.unchecked.filter((reason) => reason.includes('internal error'))).toEqual([]);
  return report;
}

export function errorsOf(objects: readonly unknown[], options?: CheckOptions) {
  return checked(objects, options).diagnostics.filter(({ severity }) => severity === 'error');
}

/** The ids of the rules that give an error, in order. */
export function errorRules(objects: readonly unknown[], options?: CheckOptions) {
  return errorsOf(objects, options).map(({ rule }) => rule);
}

export function findingsOf(rule: string, objects: readonly unknown[], options?: CheckOptions) {
  return checked(objects, options).diagnostics.filter((diagnostic) => diagnostic.rule === rule);
}
