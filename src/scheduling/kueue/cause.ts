import type { Finding } from '../model/finding';
import type { Kind } from '../model/kinds';
import { memoize } from '../model/memoize';
import { didYouMean } from '../model/spelling';
import { isUnresolved, MANAGED_ELSEWHERE } from '../model/unresolved';
import { listed } from '../model/wording';
import type { Scope } from '../scope';

/** A finding about admission, with the id of the rule that reports it. */
export interface Cause {
  readonly rule: string;
  readonly finding: Finding;
}

/** Why something cannot be judged. */
export interface Doubt {
  readonly reason: string;
}

/** What stands in the way of admission. An unproven cause is reported, and stops nothing. */
export type Obstacle = Cause | Doubt;

export function isCause(obstacle: Obstacle): obstacle is Cause {
  return 'rule' in obstacle;
}

export function isDoubt(obstacle: Obstacle): obstacle is Doubt {
  return 'reason' in obstacle;
}

/** The same obstacle, where it may not arise. */
export function softened(obstacle: Obstacle): Obstacle {
  return isCause(obstacle) ? { ...obstacle, finding: { ...obstacle.finding, unproven: true } } : obstacle;
}

export function unresolvedDoubt(subject: string): Doubt {
  return { reason: `${subject} depends on a value that is not known until deployment` };
}

const kindsWithUnresolvedNames = memoize((scope: Scope): ReadonlySet<Kind | undefined> => {
  const manifests = scope.inspections.map(({ manifest }) => manifest);
  return new Set(manifests.filter(({ name, namespace }) => isUnresolved(name + namespace)).map(({ type }) => type));
});

/** Why an object that `scope.find` does not give may exist all the same. Undefined when it is proven missing. */
export function doubtAboutMissing(scope: Scope, kind: Kind, name: string, namespace?: string): Doubt | undefined {
  const isRefused = scope
    .refused(kind)
    .some((other) => other.name === '' || (other.name === name && (namespace ?? other.namespace) === other.namespace));
  if (isRefused) return { reason: `${kind} \`${name}\` has an error of its own` };
  if (name === MANAGED_ELSEWHERE) return { reason: `its ${kind} is managed elsewhere` };
  const isOpen = isUnresolved(name) || isUnresolved(namespace) || kindsWithUnresolvedNames(scope).has(kind);
  return isOpen ? unresolvedDoubt(`which ${kind} is meant`) : undefined;
}

export function namesOf(scope: Scope, kind: Kind): string[] {
  return scope
    .all(kind)
    .map(({ name }) => name)
    .sort();
}

/** The fix for a reference to nothing: the near miss if there is one, and otherwise `fallback`. */
export function referenceHelp(name: string, known: readonly string[], fallback: string): string {
  return didYouMean(name, known) ?? (known.length > 0 ? `${fallback}, or use ${listed(known, 'or')}` : fallback);
}
