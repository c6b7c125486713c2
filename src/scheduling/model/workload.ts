import type { PodTemplateSpec } from '../../imports/types';
import type { Field } from './field';
import type { Manifest } from './manifest';

/** Identical pods, as the operator would create them. */
export interface PodSet {
  /** `head`, a worker group's name, a role, or `main`. */
  readonly name: string;
  /** Pods at creation, in one copy of the workload. */
  readonly count: number;
  /** The most pods that an autoscaler may ask for: Infinity for no bound, absent when the set does not scale. */
  readonly maxCount?: number;
  /** Pods for each unit of `countField`, such as a Ray group's `numOfHosts`. Absent for 1. */
  readonly podsPerReplica?: number;
  /** The field to change for fewer pods. */
  readonly countField: Field;
  /**
   * The pod with all that the operator adds, before the API server's admission, at the place of the user's template.
   * What is added comes after the user's entries in each list, so that indexes still lead to the user's lines.
   */
  readonly template: Field<PodTemplateSpec>;
  /** The names of containers that the operator adds, each with the field that brings it in. */
  readonly addedContainers?: ReadonlyMap<string, Field>;
}

/** A pod set as Kueue counts it, which is not always what the operator creates. */
export interface QueuedPodSet {
  /** Lower case, as in Kueue's Workload. */
  readonly name: string;
  readonly count: number;
  /** The fewest pods that Kueue may admit it with, under partial admission. */
  readonly minCount?: number;
  readonly countField: Field;
  readonly template: Field<PodTemplateSpec>;
  /** The pods that get the flavors assigned to this set. */
  readonly pods: PodSet;
}

/** An object that leads to pods. */
export interface Workload {
  readonly manifest: Manifest;
  /** The other objects that make up the workload, such as the rest of a pod group. */
  readonly members?: readonly Manifest[];
  readonly podSets: readonly PodSet[];
  /** Times that the pod sets are repeated, each queued on its own: a LeaderWorkerSet's groups, a Deployment's pods. */
  readonly copies: number;
  /** The field to change for fewer copies. */
  readonly copiesField?: Field;
  /** The pod sets that run at one time, where they do not all run together. */
  readonly phases?: readonly (readonly PodSet[])[];
  /** Whether it ends by itself, and so gives its room back. */
  readonly finishes: boolean;
  /** Whether the user has switched it off. It is still judged at the size that it would resume with. */
  readonly suspended: boolean;
  /** How Kueue would see it, whether or not it names a queue. Absent where Kueue does not manage the kind. */
  readonly queueing?: {
    /** The metadata that holds the queue's label and Kueue's annotations: usually the object's own. */
    readonly metadata: Field<PodTemplateSpec['metadata']>;
    readonly podSets: readonly QueuedPodSet[];
  };
  /** Set when another cluster or scheduler places the pods, so that placement is not judged. `unchecked` says which. */
  readonly placedElsewhere?: boolean;
  /** What keeps the reader from knowing all its pods. */
  readonly unchecked?: readonly string[];
}
