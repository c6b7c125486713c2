import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { Bodies, Kind } from '../../model/kinds';
import type { Manifest } from '../../model/manifest';
import { memoize } from '../../model/memoize';
import type { Scope } from '../../scope';
import type { Rule } from '../rule';

interface CelRule<K extends Kind> extends Pick<Rule, 'id' | 'summary' | 'explanation' | 'example'> {
  readonly kinds: readonly K[];
  readonly check: (root: Field<Bodies[K]>) => Iterable<Finding>;
}

/** A misspelt field may be the very one whose absence a CEL rule would report. */
const misspeltIn = memoize(
  ({ inspections }: Scope): ReadonlySet<Manifest> =>
    new Set(inspections.filter(({ faults }) => faults.some(({ meant }) => meant)).map(({ manifest }) => manifest)),
);

/** An error that a CRD states in CEL. The API server applies these before any webhook or operator sees the object. */
export function defineCelRule<K extends Kind>({ kinds, check, ...rule }: CelRule<K>): Rule {
  return {
    ...rule,
    severity: 'error',
    stage: 'schema',
    check: (scope) =>
      (scope.all(...kinds) as Manifest<Bodies[K]>[])
        .filter((manifest) => !misspeltIn(scope).has(manifest))
        .flatMap(({ root }) => [...check(root)]),
  };
}
