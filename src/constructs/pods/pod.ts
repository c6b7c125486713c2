import { z } from 'zod';
import type { PodTemplateSpec, Toleration } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import type { NodePool } from '../pools/node-pool';
import { applyPatches, type Patch } from '../props/patch';
import type { PropSite } from '../props/props-error';
import { raw, type Shape, stringMap, unlessEmpty } from '../props/schemas';
import { steerToFlavors } from '../queues/flavor-steering';
import type { IQueue } from '../queues/queue';
import { appStateOf } from '../synth/app-state';
import { onlyPoolWith, poolsWithinReach, refuseAccelerator } from './accelerator-pool';
import {
  type Compute,
  type ComputeProps,
  computeReference,
  computeShape,
  type ComputeTemplate,
  resolveCompute,
} from './compute';
import { environmentPatch, type PodEnvironmentProps, podEnvironmentShape } from './environment';
import { refuseOverwrites } from './overwrites';
import { type PodTopology, podTopologySchema, topologyAnnotations } from './topology';

/** A set of identical pods on a pool. Every kind of workload takes these props. */
export interface PodProps extends ComputeProps, PodEnvironmentProps {
  /** A named size. Props beside it may add to it, but not repeat it. @default - none */
  readonly compute?: ComputeTemplate;
  /** Labels of the pods. @default - none */
  readonly labels?: Readonly<Record<string, string>>;
  /** Annotations of the pods. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
  /** Node labels to select, beside the pool's. @default - only the pool's */
  readonly nodeSelector?: Readonly<Record<string, string>>;
  /** Tolerations, beside those for the pool's taints. @default - only the pool's */
  readonly tolerations?: readonly Toleration[];
  /** How close together Kueue puts the pods. It needs a queue, and a pool with a `topology`. @default - anywhere */
  readonly topology?: PodTopology;
  /** Merged into the pod template last, then checked like everything else. @default - it is left as derived */
  readonly podTemplate?: Patch<PodTemplateSpec>;
}

export const podShape: Shape<PodProps> = {
  ...computeShape,
  ...podEnvironmentShape,
  compute: computeReference.optional(),
  labels: stringMap.optional(),
  annotations: stringMap.optional(),
  nodeSelector: stringMap.optional(),
  tolerations: z.array(raw<Toleration>()).optional(),
  topology: podTopologySchema.optional(),
  podTemplate: raw<Patch<PodTemplateSpec>>().optional(),
};

const { topology, ...withoutTopology } = podShape;

/** For a pod that is in no queue. Kueue alone reads a topology. */
export const unqueuedPodShape = withoutTopology;

/** What a kind of workload decides for the props that its user leaves out. */
export interface PodDefaults extends Pick<ComputeProps, 'cpu' | 'memory' | 'gpus'> {
  /** The queue among whose pools an `accelerator` picks. */
  readonly queue?: IQueue;
  /** Whether an `accelerator` that picks no pool is still of use, as it is to Ray. */
  readonly readsAccelerator?: boolean;
  /** The pods of one replica, which is the default size of a topology slice. */
  readonly replicaSize?: number;
}

/** What a workload gives to one of its pods as it renders. */
export interface PodContext {
  /** The name of the main container, which comes first. */
  readonly container: string;
  /** The image, if neither the pod nor `shared` has one. */
  readonly image?: string;
  /** The workload's own props, to which the pod's add. */
  readonly shared?: PodEnvironmentProps;
  readonly queue?: IQueue;
  /** The workload's additions, such as a command. The user's `podTemplate` comes after them. */
  readonly patches?: readonly (Patch<PodTemplateSpec> | undefined)[];
}

/** The one way from `PodProps` to a pod template. Making it refuses props that conflict. */
export class PodBuilder {
  readonly compute: Compute;
  private readonly annotations: Labels;

  constructor(
    private readonly props: PodProps,
    private readonly site: PropSite,
    private readonly defaults: PodDefaults = {},
  ) {
    this.compute = resolveCompute(props, site, { ...defaults, pool: this.poolOfAccelerator() });
    if (!defaults.readsAccelerator && this.strayAccelerator !== undefined) {
      refuseAccelerator(this.strayAccelerator, poolsWithinReach(defaults.queue, site), site);
    }
    const { pool } = this.compute;
    if (pool) site.at('nodeSelector').agreeWith(props.nodeSelector, pool.nodeSelector, `pool \`${pool.name}\``);
    const placement = topologyAnnotations(props.topology ?? {}, site.at('topology'), defaults.replicaSize);
    site.at('annotations').agreeWith(props.annotations, placement, '`topology`');
    this.annotations = { ...props.annotations, ...placement };
  }

  render({ container, image, shared = {}, queue, patches = [] }: PodContext): PodTemplateSpec {
    const { labels, nodeSelector, tolerations = [], podTemplate } = this.props;
    const { pool, resources } = this.compute;
    const annotations = unlessEmpty(this.annotations);
    const derived: PodTemplateSpec = {
      metadata: (labels ?? annotations) && { labels, annotations },
      spec: {
        containers: [{ name: container, image, resources: { requests: resources, limits: resources } }],
        nodeSelector: unlessEmpty({ ...pool?.nodeSelector, ...nodeSelector }),
        tolerations: unlessEmpty([...(pool?.tolerations ?? []), ...tolerations]),
      },
    };
    const environments = [shared, this.props].map((props) => environmentPatch(props, container));
    const given = applyPatches(derived, ...environments);
    const completed = applyPatches(given, ...patches);
    refuseOverwrites(given, completed, this.site);
    this.checkStrayAccelerator();
    const template = applyPatches(completed, podTemplate);
    return queue ? steerToFlavors(template, pool, queue.pools) : template;
  }

  private poolOfAccelerator(): NodePool | undefined {
    const { props, defaults, site } = this;
    const accelerator = props.accelerator ?? props.compute?._props.accelerator;
    if (accelerator === undefined || (defaults.readsAccelerator && selectsNodes(props))) return undefined;
    return onlyPoolWith(accelerator, poolsWithinReach(defaults.queue, site));
  }

  /** The type of accelerator that the pod asks for, if no pool brings it there. */
  private get strayAccelerator(): string | undefined {
    return this.compute.pool ? undefined : this.compute.accelerators?.type;
  }

  /** On a node with another accelerator, Ray would be told a falsehood. Pools may be made until the synth. */
  private checkStrayAccelerator(): void {
    const { strayAccelerator: type, site } = this;
    if (type === undefined || selectsNodes(this.props)) return;
    if (site.app && appStateOf(site.app).configured?.options.partialInventory) return;
    const pools = poolsWithinReach(this.defaults.queue, site);
    if (pools.some(({ accelerator }) => (accelerator ?? type) !== type)) refuseAccelerator(type, pools, site);
  }
}

function selectsNodes({ nodeSelector, podTemplate }: PodProps): boolean {
  return Boolean(nodeSelector ?? podTemplate?.spec?.nodeSelector ?? podTemplate?.spec?.affinity?.nodeAffinity);
}
