import { z } from 'zod';
import type { WorkerGroupSpec } from '../../imports/types';
import type { Patch } from '../props/patch';
import type { PropSite } from '../props/props-error';
import { count, raw, type Shape, strictProps, text } from '../props/schemas';
import { type RayNodeProps, rayNodeShape } from './ray-node';

/** The bounds within which Ray's autoscaler sizes a group. */
export interface ReplicaRange {
  /** The fewest replicas. @default 0 */
  readonly min?: number;
  /** The most replicas. */
  readonly max: number;
}

/** Props of `WorkerGroup`. Sizes are those of one pod, whose container is named `ray-worker`. */
export interface WorkerGroupProps extends RayNodeProps {
  /** The group's name. @default - the construct's id */
  readonly name?: string;
  /** A fixed number, or `{ min, max }`, which turns on the cluster's autoscaler. @default 1 */
  readonly replicas?: number | ReplicaRange;
  /** Pods in each replica, which are made and removed together, as for a multi-host TPU slice. @default 1 */
  readonly numOfHosts?: number;
  /** How long one of its workers stays idle before it is removed. It needs `{ min, max }`. @default - the autoscaler's */
  readonly idleTimeoutSeconds?: number;
  /** Of groups that fit work equally well, the autoscaler grows the highest. Ray reads it from 2.61. @default 0 */
  readonly priority?: number;
  /** Merged last into the group's entry in `workerGroupSpecs`. @default - it is left as derived */
  readonly spec?: Patch<WorkerGroupSpec>;
}

/** Props of `GpuWorkerGroup`. */
export interface GpuWorkerGroupProps extends WorkerGroupProps {
  /** GPUs, or other accelerators, for each pod. @default 1 */
  readonly gpus?: number;
}

const replicaRange = strictProps<ReplicaRange>({ min: count().optional(), max: count() });

export const replicasSchema = z.union([count(), replicaRange], 'give a whole number, or `{ min, max }`');

export function checkRange(replicas: number | ReplicaRange | undefined, site: PropSite): void {
  if (typeof replicas !== 'object' || (replicas.min ?? 0) <= replicas.max) return;
  throw site
    .at('min')
    .error(`is ${replicas.min}, which is above \`max\`, ${replicas.max}`, 'lower `min`, or raise `max`');
}

const workerGroupShape: Shape<WorkerGroupProps> = {
  ...rayNodeShape,
  name: text.optional(),
  replicas: replicasSchema.optional(),
  idleTimeoutSeconds: count().optional(),
  priority: z.int32().optional(),
  numOfHosts: count(1).optional(),
  spec: raw<Patch<WorkerGroupSpec>>().optional(),
};

export const workerGroupSchema = strictProps<WorkerGroupProps>(workerGroupShape);

export const gpuWorkerGroupSchema = strictProps<GpuWorkerGroupProps>({
  ...workerGroupShape,
  gpus: count(1).optional(),
});
