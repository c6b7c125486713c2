import { z } from 'zod';
import type {
  KarpenterNodePoolSpec,
  NodeClassReference,
  NodeSelectorRequirementWithMinValues,
} from '../../imports/types';
import { poolSize } from '../../scheduling/inventory/pool';
import { entryOf } from '../../scheduling/model/labels';
import type { NodePoolSpec } from '../../scheduling/model/node-pool';
import { applyPatches, type Patch } from '../props/patch';
import { raw, strictProps, text } from '../props/schemas';

const CAPACITY_TYPE = 'karpenter.sh/capacity-type';
const INSTANCE_TYPE = 'node.kubernetes.io/instance-type';

/** What Karpenter needs beyond the pool's labels, taints, `spot` and `maxNodes`. */
export interface KarpenterOptions {
  /** The cloud's node class, such as `{ group: 'karpenter.k8s.aws', kind: 'EC2NodeClass', name: 'default' }`. */
  readonly nodeClassRef: NodeClassReference;
  /** The instance types to launch. The pool's size should be that of the largest. @default - any */
  readonly instanceTypes?: readonly string[];
  /** Further requirements on the nodes. @default - none */
  readonly requirements?: readonly NodeSelectorRequirementWithMinValues[];
  /** Merged last into the Karpenter NodePool's spec. @default - the spec is left as derived */
  readonly spec?: Patch<KarpenterNodePoolSpec>;
}

export const karpenterSchema = strictProps<KarpenterOptions>({
  nodeClassRef: strictProps<NodeClassReference>({ group: text, kind: text, name: text }),
  instanceTypes: z.array(text).min(1).optional(),
  requirements: z.array(raw<NodeSelectorRequirementWithMinValues>()).optional(),
  spec: raw<Patch<KarpenterNodePoolSpec>>().optional(),
});

export function karpenterSpec(pool: NodePoolSpec, options: KarpenterOptions): KarpenterNodePoolSpec {
  const { nodeClassRef, instanceTypes, requirements: own = [] } = options;
  const requirements = [...own];
  if (instanceTypes) requirements.push({ key: INSTANCE_TYPE, operator: 'In', values: instanceTypes });
  const choosesCapacity =
    own.some(({ key }) => key === CAPACITY_TYPE) || entryOf(pool.labels, CAPACITY_TYPE) !== undefined;
  if (pool.spot || !choosesCapacity) {
    requirements.push({ key: CAPACITY_TYPE, operator: 'In', values: [pool.spot ? 'spot' : 'on-demand'] });
  }
  const nodes = poolSize(pool);
  const derived: KarpenterNodePoolSpec = {
    limits: nodes === Infinity ? undefined : { nodes: String(nodes) },
    template: {
      metadata: pool.labels && { labels: pool.labels },
      spec: { nodeClassRef, requirements, taints: pool.taints },
    },
  };
  return applyPatches(derived, options.spec);
}
