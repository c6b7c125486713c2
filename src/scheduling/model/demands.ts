import type { QuantityValue } from './quantity';

export const PLACEMENT_STRATEGIES = ['PACK', 'SPREAD', 'STRICT_PACK', 'STRICT_SPREAD'] as const;
/** How Ray lays the bundles of a placement group over its nodes. */
export type PlacementStrategy = (typeof PLACEMENT_STRATEGIES)[number];

/** A Ray label selector: for each key, one of `v`, `!v`, `in(a,b)` and `!in(a,b)`. A node must meet them all. */
export type RaySelector = Readonly<Record<string, string>>;

/** Lets work onto the nodes of a group with a Ray taint. */
export interface RayToleration {
  /** The taint's key. */
  readonly key: string;
  /** The values that are tolerated. @default - any value */
  readonly values?: readonly string[];
}

/** What one task, actor or bundle asks of the node that it runs on. */
export interface ResourceDemand<Bytes = QuantityValue> {
  /** Ray's `num_cpus`. @default - as in Ray: 1, but none for a bundle, and an actor that names no resource holds none */
  readonly cpu?: number;
  /** Ray's `num_gpus`: a whole number, or a fraction of one device. @default 0 */
  readonly gpus?: number;
  /** Ray's `memory`: bytes, or a quantity such as `2Gi`. @default - none is reserved */
  readonly memory?: Bytes;
  /** Ray's custom `resources`, such as `TPU`. @default - none */
  readonly rayResources?: Readonly<Record<string, number>>;
  /** Ray's `accelerator_type`, such as `A100`. @default - any */
  readonly accelerator?: string;
  /** The labels that the node must have. @default - any node */
  readonly labelSelector?: RaySelector;
}

/** A further choice of nodes, as in Ray's `fallback_strategy`. */
export interface DemandFallback {
  /** An empty one matches any node. */
  readonly labelSelector: RaySelector;
}

/** What tasks, actors and placement groups have in common. */
export interface NamedDemand {
  /** Unique within its declaration. */
  readonly name: string;
  /** How many run at the same time. @default 1 */
  readonly count?: number;
  /** The code is taken to pass the selector that avoids every Ray taint outside these. @default - none is tolerated */
  readonly tolerations?: readonly RayToleration[];
}

/** Identical tasks, or identical actors. */
export interface WorkDemand<Bytes = QuantityValue> extends NamedDemand, ResourceDemand<Bytes> {
  /** Tried in order when no node matches `labelSelector`. @default - none */
  readonly fallbacks?: readonly DemandFallback[];
}

/** Identical bundles of a placement group. */
export interface BundleDemand<Bytes = QuantityValue> extends ResourceDemand<Bytes> {
  /** How many of them the group has. @default 1 */
  readonly count?: number;
}

/** Identical placement groups. Each gets all its bundles or none. */
export interface PlacementGroupDemand<Bytes = QuantityValue> extends NamedDemand {
  /** What the group reserves. */
  readonly bundles: readonly BundleDemand<Bytes>[];
  /** `STRICT_PACK` is one pod for all bundles, and `STRICT_SPREAD` a pod for each. @default 'PACK' */
  readonly strategy?: PlacementStrategy;
}

/** An object that every worker must hold in its object store, such as a model's weights. */
export interface SharedObject<Bytes = QuantityValue> {
  /** Unique within its declaration. */
  readonly name: string;
  /** Bytes, or a quantity such as `2Gi`. */
  readonly size: Bytes;
}

/** What the code on a Ray cluster will ask for. `Bytes` is the form that sizes take. */
export interface Demands<Bytes = QuantityValue> {
  /** Tasks give their resources back, so those that find no room wait their turn. @default - none */
  readonly tasks?: readonly WorkDemand<Bytes>[];
  /** Actors keep their resources, so all must fit at once. @default - none */
  readonly actors?: readonly WorkDemand<Bytes>[];
  /** These too must all fit at once. Do not list the work that runs inside them. @default - none */
  readonly placementGroups?: readonly PlacementGroupDemand<Bytes>[];
  /** Objects that every worker holds, all at the same time. @default - none */
  readonly sharedObjects?: readonly SharedObject<Bytes>[];
}

/** The spec of a `rayfit/v1` Demands. */
export interface DemandsSpec extends Demands {
  /** The Ray object, in the document's namespace. The kind is needed only where two share the name. */
  readonly workload: { readonly kind?: string; readonly name: string };
}

export interface DemandsDocument {
  readonly spec: DemandsSpec;
}
