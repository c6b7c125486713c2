import type { PodSpec } from '../../imports/types';
import type { Ceiling } from './admission';
import type { Finding } from './finding';
import type { DomainFit } from './report';
import type { Resources } from './resources';
import type { QueuedPodSet } from './workload';

export const TOPOLOGY_PREFIX = 'kueue.x-k8s.io/podset-';

/** The pod template annotations of topology-aware scheduling. */
export const TOPOLOGY_ANNOTATIONS = {
  required: `${TOPOLOGY_PREFIX}required-topology`,
  preferred: `${TOPOLOGY_PREFIX}preferred-topology`,
  unconstrained: `${TOPOLOGY_PREFIX}unconstrained-topology`,
  sliceLevel: `${TOPOLOGY_PREFIX}slice-required-topology`,
  sliceSize: `${TOPOLOGY_PREFIX}slice-size`,
  layers: `${TOPOLOGY_PREFIX}slice-required-topology-constraints`,
  group: `${TOPOLOGY_PREFIX}group-name`,
} as const;

/** A pod set that flavor assignment has given a flavor with a topology. */
export interface TopologyClaim {
  readonly podSet: QueuedPodSet;
  /** The pods to place, which partial admission may have lowered. */
  readonly count: number;
  /** The name of that ResourceFlavor. */
  readonly flavor: string;
  /** The pod as Kueue sees it, with its namespace's defaults and before any flavor's additions. */
  readonly pod: PodSpec;
  /** What one pod requests. */
  readonly requests: Resources;
}

export interface TopologyGrant {
  readonly domains: readonly DomainFit[];
  readonly ceiling?: Ceiling;
}

export type TopologyOutcome =
  | { readonly status: 'placed'; readonly grants: ReadonlyMap<QueuedPodSet, TopologyGrant> }
  | { readonly status: 'unknown'; readonly reason: string }
  /** `rule` is the id of the rule that reports it, if no other flavor serves. */
  | { readonly status: 'refused'; readonly podSet: QueuedPodSet; readonly rule: string; readonly finding: Finding };
