import type { Outcome } from '../model/finding';
import type { Severity } from '../model/report';
import type { CheckOptions } from '../options';
import type { Scope } from '../scope';

/** The road that a pod takes, in order. */
export const STAGES = [
  /** The API server's reading of the object. Rules here see every input, through `scope.inspections`. */
  'schema',
  /** Webhooks and the operator's validation. Bodies have their types and defaults from here on. */
  'object',
  /** What the operator generates, as the API server and Kueue's job webhooks judge it. Workloads can be read. */
  'pod',
  /** Kueue's admission. */
  'queue',
  /** Namespace quota and the scheduler. */
  'placement',
  /** `ray start`, the autoscaler and the tasks. */
  'ray',
  /** What runs, but probably not as meant. */
  'advice',
] as const;

export type Stage = (typeof STAGES)[number];

/** An error in one of these hides the object from every later stage, so that one cause gives one diagnostic. */
export const REFUSING_STAGES: readonly Stage[] = ['schema', 'object', 'pod'];

/** Two sets of objects that differ in one thing. The rule's page shows them, and the tests run them. */
export interface RuleExample {
  /** Gives this rule's finding, and no other rule's error. */
  readonly bad: readonly object[];
  /** Gives no error, and no finding of this rule. */
  readonly good: readonly object[];
  readonly options?: CheckOptions;
}

export interface Rule {
  /** Stable, kebab-case, and named after the fault. */
  readonly id: string;
  readonly severity: Severity;
  readonly stage: Stage;
  /** Set for a rule that runs only when the settings give it a severity. */
  readonly optIn?: boolean;
  /** One sentence. */
  readonly summary: string;
  /** Markdown: what happens on a real cluster, what the user would see there, and the ways to fix it. */
  readonly explanation: string;
  readonly example: () => RuleExample;
  readonly check: (scope: Scope) => Iterable<Outcome>;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
