import type { Ceiling } from './admission';
import type { NodeGroup } from './node-group';
import type { Resources } from './resources';
import type { PodSet } from './workload';

export interface PodSetPlacement {
  readonly podSet: PodSet;
  /** What one pod requests once the API server has admitted it. */
  readonly requests: Resources;
  /** The node groups that can take one of its pods. */
  readonly groups: readonly NodeGroup[];
  /** How far the set can grow on those nodes and in its namespace, beside the rest of the workload. */
  readonly ceiling?: Ceiling;
}

/** What the scheduler can do with a workload's pods on an otherwise empty cluster. */
export interface Placement {
  /** With `never`, a placement rule says why. With `unknown`, `unchecked` does. */
  readonly verdict: 'fits' | 'never' | 'unknown';
  readonly unchecked: readonly string[];
  readonly podSets: readonly PodSetPlacement[];
}
