import type { PodTemplateSpec, RayClusterSpec } from '../../../imports/types';
import type { Patch } from '../../props/patch';
import type { RayNode } from '../ray-node';
import type { Versions } from '../versions';
import type { Workers } from '../workers';

/** A cluster as it is about to be rendered. */
export interface ClusterContext {
  readonly versions: Versions;
  readonly head: RayNode;
  readonly workers: readonly Workers[];
}

/** One of the cluster's pods. */
export interface RayPodContext extends ClusterContext {
  /** `head`, or one of `workers`. */
  readonly node: RayNode;
  /** The name of the Ray container, by which a patch reaches it. */
  readonly container: string;
}

/** The chart whose cluster is being finished. */
export interface FinishContext {
  /** The RayCluster's name. Absent where KubeRay makes one up, as for a RayJob or a RayService. */
  readonly clusterName?: string;
}

/**
 * Adds one thing to the cluster of any Ray chart. It is asked at each render, and the user's patches come after its
 * own. It throws a `PropsError` for props that the cluster cannot serve: see `Versions.require`.
 */
export interface RayFeature {
  readonly cluster?: (context: ClusterContext) => Patch<RayClusterSpec> | undefined;
  readonly pod?: (context: RayPodContext) => Patch<PodTemplateSpec> | undefined;
  /** Comes after the user's patches, for what must follow the pods as they end up, such as a copy of a container. */
  readonly finish?: (spec: RayClusterSpec, context: FinishContext) => RayClusterSpec;
}
