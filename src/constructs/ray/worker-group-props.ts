import { z } from 'zod';
import type { WorkerGroupSpec } from '../../imports/types';
import type { Patch } from '../props/patch';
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
  /** Merged last into the group's entry in `workerGroupSpecs`. @default - it is left as derived */
  readonly spec?: Patch<WorkerGroupSpec>;
}

/** Props of `GpuWorkerGroup`. */
export interface GpuWorkerGroupProps extends WorkerGroupProps {
  /** GPUs, or other accelerators, for each pod. @default 1 */
  readonly gpus?: number;
}

const replicaRange = strictProps<ReplicaRange>({ min: count().optional(), max: count() });

const workerGroupShape: Shape<WorkerGroupProps> = {
  ...rayNodeShape,
  name: text.optional(),
  replicas: z.union([count(), replicaRange], 'give a whole number, or `{ min, max }`').optional(),
  numOfHosts: count(1).optional(),
  spec: raw<Patch<WorkerGroupSpec>>().optional(),
};

export const workerGroupSchema = strictProps<WorkerGroupProps>(workerGroupShape);

export const gpuWorkerGroupSchema = strictProps<GpuWorkerGroupProps>({ ...workerGroupShape, gpus: count(1).optional() });
