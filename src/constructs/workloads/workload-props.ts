import { z } from 'zod';
import { type PodEnvironmentProps, podEnvironmentShape } from '../pods/environment';
import { type PodProps, podShape } from '../pods/pod';
import { bytes, type Quantity } from '../props/quantity';
import { argumentList, count, type Shape, strictProps, stringMap, text } from '../props/schemas';
import { type QueueingProps, queueingShape } from '../queues/queue';

/** What the main container runs. A role's own value takes the place of the workload's. */
export interface ProcessProps {
  /** The program and its first arguments. No shell reads them. @default - the image's entrypoint */
  readonly command?: readonly string[];
  /** Further arguments. @default - the image's own, unless `command` is given */
  readonly args?: readonly string[];
  /** The size of `/dev/shm`. What is used of it counts towards the pod's memory. @default - the runtime's, 64 MB */
  readonly sharedMemory?: Quantity;
}

/** Props of every workload that is not Ray's. Its image, command, environment and volumes go to all its pods. */
export interface WorkloadProps extends PodEnvironmentProps, ProcessProps, QueueingProps {
  /** The object's name. @default - the construct's id */
  readonly name?: string;
  /** The object's namespace. @default - the chart's, or the queue's if it has only one */
  readonly namespace?: string;
  /** Labels of the object. @default - none */
  readonly labels?: Readonly<Record<string, string>>;
  /** Annotations of the object. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
}

/** The pods that play one part in a workload. */
export interface RoleProps extends PodProps, ProcessProps {}

/** A role that several identical pods play. */
export interface ReplicatedRoleProps extends RoleProps {
  /** The number of pods. @default 1 */
  readonly replicas?: number;
}

const processShape: Shape<ProcessProps> = {
  command: argumentList().optional(),
  args: z.array(z.string()).optional(),
  sharedMemory: bytes.optional(),
};

export const workloadShape: Shape<WorkloadProps> = {
  name: text.optional(),
  namespace: text.optional(),
  labels: stringMap.optional(),
  annotations: stringMap.optional(),
  ...podEnvironmentShape,
  ...processShape,
  ...queueingShape,
};

export const roleShape: Shape<RoleProps> = { ...podShape, ...processShape };
export const roleSchema = strictProps<RoleProps>(roleShape);
export const replicatedRoleSchema = strictProps<ReplicatedRoleProps>({ ...roleShape, replicas: count(1).optional() });
