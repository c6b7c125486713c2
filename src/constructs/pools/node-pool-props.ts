import { z } from 'zod';
import { type NodeTaint, PROVIDERS, type ProviderName, type TopologyLevelSpec } from '../../scheduling/model/node-pool';
import { bytes, cores, type Quantity } from '../props/quantity';
import { type ResourceAmounts, resourceAmountsShape } from '../props/resource-amounts';
import { count, type Shape, strictProps, stringMap, text } from '../props/schemas';
import { type KarpenterOptions, karpenterSchema } from './karpenter';

/** The size of one node. */
export interface NodeSize extends ResourceAmounts {
  /** CPUs. */
  readonly cpu: Quantity;
  /** Memory. A bare number is bytes. */
  readonly memory: Quantity;
  /** The most pods that it runs. @default 110 */
  readonly pods?: number;
}

/** Props of `NodePool`. */
export interface NodePoolProps {
  /** The pool's name, which is also what a `provider` calls it. @default - the construct's id */
  readonly name?: string;
  /** Labels that these nodes really have. Pods select the pool by all of them. @default - only the provider's */
  readonly labels?: Readonly<Record<string, string>>;
  /** Who runs the nodes. It gives the pool-name label and the reservation. @default - none, so `labels` are needed */
  readonly provider?: ProviderName;
  /** What one node offers to pods, as `kubectl describe node` shows it. @default - worked out from `machine` */
  readonly allocatable?: NodeSize;
  /** The advertised size of one node, from which the provider's reservation is taken. @default - give `allocatable` */
  readonly machine?: NodeSize;
  /** The Kubernetes resource that `gpus` counts, such as `amd.com/gpu` or `google.com/tpu`. @default 'nvidia.com/gpu' */
  readonly gpuResource?: string;
  /** Ray's name for the accelerator, such as `A100`. It never becomes a node label. @default - Ray detects it */
  readonly accelerator?: string;
  /** Whether the nodes are spot capacity, with the label and taint that the `provider` gives those. @default false */
  readonly spot?: boolean;
  /** The most nodes that the pool can have. @default - the hosts in `topology`, or else no limit */
  readonly maxNodes?: number;
  /** The levels from coarse to fine, each with its node label and its number within the level above. @default - none */
  readonly topology?: readonly TopologyLevelSpec[];
  /** The name of the ResourceFlavor and Topology that queues render for the pool. @default - the pool's name */
  readonly flavorName?: string;
  /** Renders a Karpenter NodePool that provides these nodes. @default - the pool renders nothing */
  readonly karpenter?: KarpenterOptions;
}

/** Props of `TaintedNodePool`. */
export interface TaintedNodePoolProps extends NodePoolProps {
  /** The taints of these nodes. Pods that are put on the pool tolerate them. */
  readonly taints: readonly NodeTaint[];
}

const nodeSize = strictProps<NodeSize>({
  ...resourceAmountsShape,
  cpu: cores,
  memory: bytes,
  pods: count(1).optional(),
});

const nodePoolShape: Shape<NodePoolProps> = {
  name: text.optional(),
  labels: stringMap.optional(),
  provider: z.enum(PROVIDERS).optional(),
  allocatable: nodeSize.optional(),
  machine: nodeSize.optional(),
  gpuResource: text.optional(),
  accelerator: text.optional(),
  spot: z.boolean().optional(),
  maxNodes: count().optional(),
  topology: z
    .array(strictProps<TopologyLevelSpec>({ label: text, size: count(1) }))
    .min(1)
    .optional(),
  flavorName: text.optional(),
  karpenter: karpenterSchema.optional(),
};

const taint = strictProps<NodeTaint>({
  key: text,
  value: z.string().optional(),
  effect: z.enum(['NoSchedule', 'PreferNoSchedule', 'NoExecute']),
});

export const nodePoolSchema = strictProps<NodePoolProps>(nodePoolShape);

export const taintedNodePoolSchema = strictProps<TaintedNodePoolProps>({
  ...nodePoolShape,
  taints: z.array(taint).min(1),
});
