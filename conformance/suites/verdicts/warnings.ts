import type { Outcome } from '../../rig/cluster/outcome';

interface ShownWarning {
  readonly rule: string;
  /** What becomes of an object that it warns of, and a part of the real system's message. */
  readonly outcome: Outcome;
  readonly phrase: string;
  /** What becomes of the rule's good example. */
  readonly otherwise: Outcome;
}

/** The warnings whose fault shows on this control plane. */
export const SHOWN_WARNINGS: readonly ShownWarning[] = [
  {
    rule: 'queued-without-start-params',
    outcome: 'rejected',
    phrase: 'rayStartParams in body must be of type object',
    otherwise: 'not-admitted',
  },
  { rule: 'missing-dashboard-port', outcome: 'undecided', phrase: 'dashboard port is not found', otherwise: 'bound' },
  { rule: 'incomplete-pod-group', outcome: 'not-queued', phrase: 'fewer runnable pods', otherwise: 'not-admitted' },
  { rule: 'extra-group-pod', outcome: 'deleted', phrase: 'no longer exists', otherwise: 'not-admitted' },
];
