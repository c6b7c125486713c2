import type { Bodies } from '../model/kinds';
import type { Manifest } from '../model/manifest';
import type { Scope } from '../scope';

/** The objects that an apply would leave, in an order that does not depend on that of the documents. */
export function inForce<K extends 'LimitRange' | 'ResourceQuota' | 'DaemonSet'>(
  scope: Scope,
  kind: K,
): Manifest<Bodies[K]>[] {
  const all = scope.all(kind) as Manifest<Bodies[K]>[];
  const byName = new Map(all.map((manifest) => [`${manifest.namespace}/${manifest.name}`, manifest]));
  return [...byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, manifest]) => manifest);
}
