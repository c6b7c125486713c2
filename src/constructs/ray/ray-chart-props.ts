import { z } from 'zod';
import type { Demands, RayToleration } from '../../scheduling/model/demands';
import { demandsSchema, rayTolerationsSchema } from '../demands/demands';
import type { Quantity } from '../props/quantity';
import { type PodEnvironmentProps, podEnvironmentShape } from '../pods/environment';
import { mapOf, type Shape, stringMap, text } from '../props/schemas';
import { type QueueingProps, queueingShape } from '../queues/queue';
import { type SurroundingsProps, surroundingsShape } from '../surroundings';
import { type CommandLine, commandLine } from './command-line';
import { type AutoscalerOptions, autoscalerSchema } from './features/autoscaling';
import { type FaultToleranceOptions, faultToleranceSchema } from './features/fault-tolerance';
import { type ServiceAccountOptions, serviceAccountOptionsSchema } from './features/identity';
import { type CheckpointOptions, checkpointsSchema } from './features/storage';
import { type TokenAuthOptions, tokenAuthSchema } from './features/token-auth';
import { type HeadProps, headSchema } from './head';
import type { ClusterPreset } from './presets';

/** Props that every Ray chart takes. Its image, environment, volumes and account go to the head and all workers. */
export interface RayChartProps extends PodEnvironmentProps, QueueingProps, SurroundingsProps {
  /** The Ray release, such as `2.56.0`. It chooses the default images and the features that are rendered. */
  readonly rayVersion: string;
  /** The Python of the default images, such as `3.12`. @default - that of an image that is given, or the release's own */
  readonly pythonVersion?: string;
  /** The Ray object's name. @default - the construct's id */
  readonly name?: string;
  /** The namespace of the chart's objects. @default - the enclosing chart's, or the queue's if it has only one */
  readonly namespace?: string;
  /** Labels of the chart's objects. @default - none */
  readonly labels?: Readonly<Record<string, string>>;
  /** Annotations of the Ray object. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
  /** The head pod. @default - 1 CPU and 4Gi on any node that takes it, running no tasks */
  readonly head?: HeadProps;
  /** What the code will ask for, so that work which could never run fails the synth. @default - none is declared */
  readonly demands?: Demands<Quantity>;
  /** Named sets of tolerations for the groups' `rayTaints`, each compiled to a label selector. @default - none */
  readonly rayTolerations?: Readonly<Record<string, readonly RayToleration[]>>;
  /** Whether Ray asks its clients for a token. @default - on from Ray 2.52 with KubeRay 1.5.1 */
  readonly tokenAuth?: boolean | TokenAuthOptions;
  /** Sizes the head, and adds a group named `worker` beside it unless you declare one. @default - none */
  readonly preset?: ClusterPreset;
  /** Settings of the autoscaler, which a group turns on. @default - KubeRay's */
  readonly autoscaler?: AutoscalerOptions;
  /** Commands that every Ray pod runs before `ray start`. One that fails stops the container. @default - none */
  readonly beforeStart?: readonly CommandLine[];
  /** Commands that the head runs, each time it starts, once Ray answers. A failure is logged. @default - none */
  readonly afterReady?: readonly CommandLine[];
  /** Makes a ServiceAccount for the Ray pods that outlives upgrades, in place of `serviceAccount`. @default false */
  readonly createServiceAccount?: boolean | ServiceAccountOptions;
  /** Keeps the head's state in Redis. @default - the cluster is lost with its head */
  readonly faultTolerance?: FaultToleranceOptions;
  /** A claim that all Ray pods share. @default - none */
  readonly checkpoints?: CheckpointOptions;
}

const RAY_VERSION_HELP = "give a full Ray release as a string, such as '2.56.0'";
const PYTHON_VERSION_HELP = "give a Python release as a string, such as '3.12'";

export const rayChartShape: Shape<RayChartProps> = {
  rayVersion: z.string(RAY_VERSION_HELP).regex(/^\d+\.\d+\.\d+[\w.]*$/, RAY_VERSION_HELP),
  pythonVersion: z
    .string(PYTHON_VERSION_HELP)
    .regex(/^3\.\d+$/, PYTHON_VERSION_HELP)
    .optional(),
  name: text.optional(),
  namespace: text.optional(),
  labels: stringMap.optional(),
  annotations: stringMap.optional(),
  head: headSchema.optional(),
  demands: demandsSchema.optional(),
  rayTolerations: mapOf(rayTolerationsSchema).optional(),
  tokenAuth: tokenAuthSchema.optional(),
  preset: z.enum(['small', 'medium', 'large']).optional(),
  autoscaler: autoscalerSchema.optional(),
  beforeStart: z.array(commandLine).optional(),
  afterReady: z.array(commandLine).optional(),
  createServiceAccount: serviceAccountOptionsSchema,
  faultTolerance: faultToleranceSchema.optional(),
  checkpoints: checkpointsSchema.optional(),
  ...queueingShape,
  ...podEnvironmentShape,
  ...surroundingsShape,
};
