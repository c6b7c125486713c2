import type { QuantityValue } from './quantity';

export const PROVIDERS = ['gke', 'eks', 'aks', 'karpenter'] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const DEFAULT_GPU_RESOURCE = 'nvidia.com/gpu';

export interface NodeTaint {
  readonly key: string;
  readonly value?: string;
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
  readonly label: string;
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
