import type { QuantityValue } from './quantity';

export const PROVIDERS = ['gke', 'eks', 'aks', 'karpenter'] as const;
/** A managed service or provisioner whose labels and reservations are known. */
export type ProviderName = (typeof PROVIDERS)[number];

export const DEFAULT_GPU_RESOURCE = 'nvidia.com/gpu';

/** A mark on a node that keeps away the pods that do not tolerate it. */
export interface NodeTaint {
  /** A label key, such as `nvidia.com/gpu`. */
  readonly key: string;
  /** A label value. @default - empty */
  readonly value?: string;
  /** `NoSchedule` bars new pods, `NoExecute` also evicts running ones, and `PreferNoSchedule` only discourages. */
  readonly effect: 'NoSchedule' | 'PreferNoSchedule' | 'NoExecute';
}

export interface NodeSizeSpec {
  readonly cpu: QuantityValue;
  readonly memory: QuantityValue;
  readonly gpus?: number;
  readonly ephemeralStorage?: QuantityValue;
  readonly pods?: number;
  readonly extendedResources?: Readonly<Record<string, QuantityValue>>;
}

/** One level of a pool's topology: each domain of the level above holds `size` domains of this one. */
export interface TopologyLevelSpec {
  /** The node label that names a domain of this level. */
  readonly label: string;
  /** The domains of this level within one domain of the level above. */
  readonly size: number;
}

/** The spec of a `rayfit/v1` NodePool: the props of `TaintedNodePool` as plain data. */
export interface NodePoolSpec {
  /** The provider's name for the pool, where it differs from the object's. */
  readonly name?: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly provider?: ProviderName;
  readonly taints?: readonly NodeTaint[];
  readonly allocatable?: NodeSizeSpec;
  readonly machine?: NodeSizeSpec;
  readonly gpuResource?: string;
  readonly accelerator?: string;
  readonly spot?: boolean;
  readonly maxNodes?: number;
  readonly topology?: readonly TopologyLevelSpec[];
}

export interface NodePoolDocument {
  readonly spec: NodePoolSpec;
}
