import type { Manifest } from './model/manifest';
import type { Provenance } from './model/origin';
import type { Suppression } from './options';

/** `suppress.rayfit/<rule>: <reason>` on an object accepts that rule's findings there. */
export const SUPPRESSION_PREFIX = 'suppress.rayfit/';

/** Why the user accepts this rule's findings at a place, if they do: the nearest suppression gives the reason. */
export function suppressionReason(
  rule: string,
  manifest: Manifest,
  provenance: Provenance,
  suppressions: readonly Suppression[],
): string | undefined {
  const reasons = [
    provenance.suppressions?.get(rule),
    manifest.annotations.at(SUPPRESSION_PREFIX + rule).value,
    suppressions.find((suppression) => suppression.rule === rule && covers(suppression, manifest))?.reason,
  ];
  return reasons.find(isReason);
}

/** `true` says nothing, and whoever wrote `false` did not mean to suppress. */
export function isReason(value: unknown): value is string {
  return typeof value === 'string' && !/^(?:true|false)?$/i.test(value.trim());
}

function covers({ kind, name, namespace }: Suppression, manifest: Manifest): boolean {
  return (
    (kind === undefined || kind === manifest.kind) &&
    (name === undefined || name === manifest.reference.name) &&
    (namespace === undefined || namespace === manifest.namespace)
  );
}
