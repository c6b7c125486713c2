import { z } from 'zod';
import type { DeletionRule } from '../../../imports/types';
import { type PodProps, podShape } from '../../pods/pod';
import { codeOnly, count, mapOf, raw, type Shape, strictProps, stringMap, text } from '../../props/schemas';
import { type CommandLine, commandLine } from '../command-line';
import { type RayChartProps, rayChartShape } from '../ray-chart-props';
import { RayClusterChart } from '../ray-cluster-chart';
import { type RuntimeEnv, runtimeEnvSchema } from '../runtime-env';

/** What Ray reserves for a process of yours. It is bookkeeping, and does not size a pod. */
export interface RayProcessResources {
  /** Ray's CPUs. @default - none for an entrypoint, 1 for a Serve replica */
  readonly cpu?: number;
  /** Ray's GPUs, which may be a fraction. @default 0 */
  readonly gpus?: number;
  /** Custom Ray resources. @default - none */
  readonly rayResources?: Readonly<Record<string, number>>;
}

export const processResourcesShape: Shape<RayProcessResources> = {
  cpu: z.number().min(0).optional(),
  gpus: z.number().min(0).optional(),
  rayResources: mapOf(z.number().min(0)).optional(),
};

/** The pod that submits a job and follows its logs. It has 500m CPU and 1Gi, and its container is `ray-job-submitter`. */
export interface SubmitterProps extends PodProps {
  /** How often a failed submitter is replaced. That does not run the job again. @default 2 */
  readonly backoffLimit?: number;
}

/** Props that `RayJobChart` and `RayCronJobChart` share. */
export interface RayJobChartBaseProps extends Omit<RayChartProps, 'rayVersion'> {
  /** The Ray release, such as `2.56.0`. @default - that of `cluster` if it is a chart; otherwise it is required */
  readonly rayVersion?: string;
  /** What runs on the cluster. @default - required, except in `InteractiveMode` */
  readonly entrypoint?: CommandLine;
  /** What Ray reserves for the entrypoint, which then runs on a node that has it. @default - nothing; it runs on the head */
  readonly entrypointResources?: RayProcessResources;
  /** The job's code, packages and variables. @default - only what is in the image */
  readonly runtimeEnv?: RuntimeEnv;
  /** Notes on the job that Ray's dashboard shows. @default - none */
  readonly jobMetadata?: Readonly<Record<string, string>>;
  /** Who submits: a pod, the operator, a container of the head, or you. @default 'K8sJobMode' */
  readonly submissionMode?: 'K8sJobMode' | 'HTTPMode' | 'SidecarMode' | 'InteractiveMode';
  /** The submitter of `K8sJobMode`. @default - it has the head's image, placement and pull secrets */
  readonly submitter?: SubmitterProps;
  /** An existing cluster in the same namespace, or its name. @default - the job gets a cluster of its own */
  readonly cluster?: RayClusterChart | string;
  /** The job fails if it has not ended after this long. @default - no limit */
  readonly activeDeadlineSeconds?: number;
  /** The job fails if it is not running after this long. It needs KubeRay 1.6. @default - no limit */
  readonly preRunningDeadlineSeconds?: number;
  /** How often a failed job is run again, each time on a new cluster. @default 0 */
  readonly backoffLimit?: number;
  /** Whether the job's own cluster is deleted when it ends. @default - true, unless there are `deletionRules` */
  readonly shutdownAfterJobFinishes?: boolean;
  /** How long that cluster stays first. @default 0 */
  readonly ttlSecondsAfterFinished?: number;
  /** What is deleted after each outcome, and when, in place of the two props above. @default - none */
  readonly deletionRules?: readonly DeletionRule[];
}

export const rayJobShape: Shape<RayJobChartBaseProps> = {
  ...rayChartShape,
  rayVersion: rayChartShape.rayVersion.optional(),
  entrypoint: commandLine.optional(),
  entrypointResources: strictProps(processResourcesShape).optional(),
  runtimeEnv: runtimeEnvSchema.optional(),
  jobMetadata: stringMap.optional(),
  submissionMode: z.enum(['K8sJobMode', 'HTTPMode', 'SidecarMode', 'InteractiveMode']).optional(),
  submitter: strictProps<SubmitterProps>({ ...podShape, backoffLimit: count().optional() }).optional(),
  cluster: z
    .union(
      [text, codeOnly<RayClusterChart>((value) => value instanceof RayClusterChart)],
      'give a `RayClusterChart` or its name',
    )
    .optional(),
  activeDeadlineSeconds: count(1).optional(),
  preRunningDeadlineSeconds: count(1).optional(),
  backoffLimit: count().optional(),
  shutdownAfterJobFinishes: z.boolean().optional(),
  ttlSecondsAfterFinished: count().optional(),
  deletionRules: z.array(raw<DeletionRule>()).min(1).optional(),
};
