// Ray has no taints, so they are built on labels: a task is kept off a node only if it passes the selector.
import type { RaySelector, RayToleration } from '../model/demands';
import type { Labels } from '../model/labels';
import { groupBy } from '../model/memoize';
import { labelValueFault } from '../model/names';
import { formatExpression } from './selectors';

/** The labels under this prefix stand for taints. */
export const TAINT_LABEL_PREFIX = 'taint.rayfit/';

/** Taints as `key: value`. */
export type RayTaints = Readonly<Record<string, string>>;

/** What is wrong with a taint's key or value, as a phrase. A selector cannot exclude an empty value. */
export function taintPartFault(part: string): string | undefined {
  return part === '' ? 'must not be empty' : labelValueFault(part);
}

export function taintLabels(taints: RayTaints): Labels {
  return Object.fromEntries(Object.entries(taints).map(([key, value]) => [TAINT_LABEL_PREFIX + key, value]));
}

/** The taints that a group's labels stand for. */
export function taintsOfLabels(labels: Labels): RayTaints {
  const own = Object.entries(labels).filter(([key, value]) => key.startsWith(TAINT_LABEL_PREFIX) && value !== '');
  return Object.fromEntries(own.map(([key, value]) => [key.slice(TAINT_LABEL_PREFIX.length), value]));
}

export function tolerates(toleration: RayToleration, key: string, value: string): boolean {
  return toleration.key === key && (toleration.values?.includes(value) ?? true);
}

/** The selector that avoids every taint of the cluster's groups that is not tolerated. Untainted nodes match it. */
export function tolerationSelector(tolerations: readonly RayToleration[], groups: readonly RayTaints[]): RaySelector {
  const untolerated = groups
    .flatMap((taints) => Object.entries(taints))
    .filter(([key, value]) => !tolerations.some((each) => tolerates(each, key, value)));
  const expressions = [...groupBy(untolerated, ([key]) => key)].map(([key, taints]): [string, string] => {
    const values = [...new Set(taints.map(([, value]) => value))].sort();
    return [TAINT_LABEL_PREFIX + key, formatExpression({ key, operator: 'NotIn', values })];
  });
  return Object.fromEntries(expressions);
}
