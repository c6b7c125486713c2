import type { Toleration } from '../../imports/types';
import type { Labels } from './labels';
import type { DomainFit } from './report';
import type { PodSet } from './workload';

/** A bound on the size of a pod set, in pods, and what sets it. */
export interface Ceiling {
  readonly pods: number;
  /** A phrase: ``the `nvidia.com/gpu` quota of ClusterQueue `research` ``. */
  readonly cause: string;
}

/** What Kueue gives some pods. A pod set has several when copies of the workload take different flavors. */
export interface Assignment {
  readonly podSet: PodSet;
  /** The pods that this covers, over all copies. */
  readonly count: number;
  readonly flavors: readonly string[];
  /** What the flavors add to each pod. */
  readonly nodeSelector: Labels;
  readonly tolerations: readonly Toleration[];
  /** Where topology-aware scheduling puts them, if it applies. */
  readonly domains?: readonly DomainFit[];
  /** How far the set can grow in these flavors, beside the rest of the workload. */
  readonly ceiling?: Ceiling;
}

/** What Kueue does with a workload on an otherwise empty cluster. */
export type Admission =
  | { readonly status: 'unqueued' }
  /** It is queued, but the outcome cannot be told. A flavor may yet add labels and tolerations. */
  | { readonly status: 'unknown'; readonly reason: string }
  /** It waits for ever, and a queue rule says why. */
  | { readonly status: 'never' }
  | {
      readonly status: 'admitted';
      readonly localQueue: string;
      readonly clusterQueue: string;
      readonly assignments: readonly Assignment[];
      readonly unchecked: readonly string[];
      /** Set when an admission check finds or makes its nodes, so that those in view prove nothing. */
      readonly nodesOutOfView?: boolean;
    };
