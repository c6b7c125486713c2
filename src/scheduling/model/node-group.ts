import type { Field } from './field';
import type { Labels, Requirement } from './labels';
import type { Manifest } from './manifest';
import type { NodeTaint, TopologyLevelSpec } from './node-pool';
import type { Resources } from './resources';

export interface Host {
  readonly name: string;
  readonly hostname: string | undefined;
}

/** Nodes that no pod under check can tell apart, held once with a count. */
export interface NodeGroup {
  /** The pool's name, or the first node's. */
  readonly name: string;
  /** For a message: ``pool `a100` ``, ``node `n1` ``, ``3 nodes like `n1` ``. */
  readonly description: string;
  readonly manifest: Manifest;
  /** Infinity when there is no limit. */
  readonly count: number;
  /** The labels that every node is known to have. For listed nodes, the first one's hostname stands for all. */
  readonly labels: Labels;
  /**
   * For a label outside `labels` whose value is not known, the requirements that its value meets (maybe none).
   * Undefined when the nodes surely lack it.
   */
  readonly openLabel: (key: string) => readonly Requirement[] | undefined;
  /** With those that stand for a cordon or a node that is not ready. */
  readonly taints: readonly NodeTaint[];
  readonly taintsField: Field;
  /** What one node offers, pod slots included. Read it through `allocatableOf`. */
  readonly allocatable: Resources;
  /** Whether a resource outside `allocatable` may be there all the same. */
  readonly mayOffer: (resource: string) => boolean;
  /** A bound on the sum over all its nodes, as a Karpenter NodePool's `limits` set. */
  readonly limits?: Resources;
  /** Listed nodes only. */
  readonly hosts?: readonly Host[];
  /** False for a node that is cordoned or not known to be ready, which Kueue's topology leaves out. */
  readonly ready: boolean;
  /** The domains of a pool, coarse to fine. Their label values are not known. */
  readonly topology?: readonly TopologyLevelSpec[];
}

/** What one node offers of a resource, or undefined when that is not known. */
export function allocatableOf(group: NodeGroup, resource: string): bigint | undefined {
  return group.allocatable.get(resource) ?? (group.mayOffer(resource) ? undefined : 0n);
}
