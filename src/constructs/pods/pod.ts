import { z } from 'zod';
import type { PodTemplateSpec, Toleration } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import { applyPatches, type Patch } from '../props/patch';
import type { PropSite } from '../props/props-error';
import { raw, type Shape, stringMap, unlessEmpty } from '../props/schemas';
import { steerToFlavors } from '../queues/flavor-steering';
import type { IQueue } from '../queues/queue';
import {
  type Compute,
  type ComputeProps,
  computeReference,
  computeShape,
  type ComputeTemplate,
  resolveCompute,
} from './compute';
import { environmentPatch, type PodEnvironmentProps, podEnvironmentShape } from './environment';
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

/** What a kind of workload decides for the props that its user leaves out. */
export interface PodDefaults extends Pick<ComputeProps, 'pool' | 'cpu' | 'memory' | 'gpus'> {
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
    site: PropSite,
    defaults: PodDefaults = {},
  ) {
    this.compute = resolveCompute(props, site, defaults);
    const { pool } = this.compute;
    if (pool) site.at('nodeSelector').agreeWith(props.nodeSelector, pool.nodeSelector, `pool \`${pool.name}\``);
    const topology = topologyAnnotations(props.topology ?? {}, site.at('topology'), defaults.replicaSize);
    site.at('annotations').agreeWith(props.annotations, topology, '`topology`');
    this.annotations = { ...props.annotations, ...topology };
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
    const template = applyPatches(derived, ...environments, ...patches, podTemplate);
    return queue ? steerToFlavors(template, pool, queue.pools) : template;
  }
}
