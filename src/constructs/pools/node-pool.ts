import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { KubeKarpenterNodePool } from '../../imports/objects';
import type { Toleration } from '../../imports/types';
import { poolAllocatable, poolLabels, poolTaints } from '../../scheduling/inventory/pool';
import { tolerationFor } from '../../scheduling/kubernetes/taints';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import {
  DEFAULT_GPU_RESOURCE,
  type NodePoolSpec,
  type NodeSizeSpec,
  type NodeTaint,
} from '../../scheduling/model/node-pool';
import type { Resources } from '../../scheduling/model/resources';
import { requireChart } from '../props/chart-scope';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { renderQuantities, renderQuantity } from '../props/quantity';
import { resourceList } from '../props/resource-amounts';
import { reference } from '../props/schemas';
import { claimName } from '../synth/app-state';
import { enlist } from '../synth/hook';
import { karpenterSpec } from './karpenter';
import {
  type NodePoolProps,
  nodePoolSchema,
  type NodeSize,
  type TaintedNodePoolProps,
  taintedNodePoolSchema,
} from './node-pool-props';

/** Identical nodes that exist or can be scaled up. Selectors, tolerations, flavors and quota derive from it. */
export class NodePool extends Construct {
  /** The pool's name. */
  readonly name: string;
  /** Selects the pool's nodes. */
  readonly nodeSelector: Readonly<Record<string, string>>;
  /** The taints of its nodes, with those that the provider adds. */
  readonly taints: readonly NodeTaint[];
  /** Lets a pod onto the pool's nodes. */
  readonly tolerations: readonly Toleration[];
  /** The Kubernetes resource that `gpus` stands for on this pool. */
  readonly gpuResource: string;
  /** Ray's name for the pool's accelerator, if it was given. */
  readonly accelerator?: string;
  /** The name of the pool's ResourceFlavor and Topology. */
  readonly flavorName: string;
  /** The Karpenter NodePool, if `karpenter` was given. */
  readonly apiObject?: ApiObject;
  /** @internal */
  readonly _spec: NodePoolSpec;
  /** What one node offers. @internal */
  readonly _allocatable: Resources;

  constructor(scope: Construct, id: string, props: NodePoolProps) {
    const site = PropSite.of(scope, id);
    const isTainted = new.target === TaintedNodePool || new.target.prototype instanceof TaintedNodePool;
    if (!isTainted && Object.hasOwn(props ?? {}, 'taints')) {
      throw site.at('taints').error('is not a prop of `NodePool`', 'use `TaintedNodePool`');
    }
    const parsed = parseProps<NodePoolProps>(isTainted ? taintedNodePoolSchema : nodePoolSchema, props, site);
    const spec = poolSpec(parsed, site);
    if (parsed.karpenter) requireChart(scope, site);
    super(scope, id);

    this.name = parsed.name ?? id;
    this._spec = spec;
    this._allocatable = poolAllocatable(spec);
    this.nodeSelector = poolLabels(this.name, spec);
    this.taints = poolTaints(spec);
    this.tolerations = this.taints.map(tolerationFor);
    this.gpuResource = spec.gpuResource ?? DEFAULT_GPU_RESOURCE;
    this.accelerator = spec.accelerator;
    this.flavorName = parsed.flavorName ?? this.name;
    claimName(this, 'pool', this.name, site.at('name'));
    enlist(this, { documents: () => [this.#toDocument()] });

    if (parsed.karpenter) {
      const metadata = { name: this.name };
      this.apiObject = new KubeKarpenterNodePool(this, 'Resource', {
        metadata,
        spec: karpenterSpec(spec, parsed.karpenter),
      });
    }
  }

  #toDocument(): KubernetesObject {
    // The round trip drops what is undefined, as cdk8s does for its objects.
    const spec: unknown = JSON.parse(JSON.stringify(this._spec));
    return { apiVersion: 'rayfit/v1', kind: 'NodePool', metadata: { name: this.name }, spec };
  }
}

/** A pool whose taints keep other pods away. Pods that are put on it get the tolerations. */
export class TaintedNodePool extends NodePool {
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it narrows the props
  constructor(scope: Construct, id: string, props: TaintedNodePoolProps) {
    super(scope, id, props);
  }
}

export const poolReference = reference<NodePool>(
  'pool',
  (value) => value instanceof NodePool,
  'give a `NodePool` or a `TaintedNodePool`',
);

function poolSpec(props: NodePoolProps, site: PropSite): NodePoolSpec {
  const { name, flavorName, karpenter, allocatable, machine, provider = karpenter && 'karpenter', ...rest } = props;
  if (karpenter && provider !== 'karpenter') {
    throw site.at('provider').error(`is \`${provider}\`, which conflicts with \`karpenter\``, 'leave `provider` out');
  }
  if (props.spot && provider === undefined) {
    throw site.at('spot').error('has no effect without a `provider`', 'add one, or give the spot label in `labels`');
  }
  // A queue over such a pool would have no quota, which would be a second error.
  if (allocatable === undefined && machine === undefined) {
    throw site.at('allocatable').error('is required', 'give it, or `machine` with a `provider`');
  }
  const gpuResource = props.gpuResource ?? DEFAULT_GPU_RESOURCE;
  return {
    ...rest,
    provider,
    allocatable: allocatable && sizeSpec(allocatable, gpuResource, site.at('allocatable')),
    machine: machine && sizeSpec(machine, gpuResource, site.at('machine')),
  };
}

function sizeSpec(size: NodeSize, gpuResource: string, site: PropSite): NodeSizeSpec {
  const amounts = resourceList(size, gpuResource, site);
  return {
    ...size,
    cpu: renderQuantity(size.cpu),
    memory: renderQuantity(size.memory),
    ephemeralStorage: size.ephemeralStorage === undefined ? undefined : amounts['ephemeral-storage'],
    extendedResources: size.extendedResources && renderQuantities(size.extendedResources),
  };
}
