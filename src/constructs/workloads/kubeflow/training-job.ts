import { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { z } from 'zod';
import type { ReplicaSpec, RunPolicy } from '../../../imports/types';
import { applyPatches } from '../../props/patch';
import { count, type Shape, unlessEmpty } from '../../props/schemas';
import { enlist } from '../../synth/hook';
import type { WorkloadBuilder } from '../workload-builder';
import { type ReplicatedRoleProps, type WorkloadProps, workloadShape } from '../workload-props';
import { createTensorBoard, type TensorBoardProps, tensorBoardSchema } from './tensorboard';

/** Props of every job of the Kubeflow Training Operator. */
export interface TrainingJobProps extends WorkloadProps {
  /** What happens to a pod that fails. @default 'OnFailure' */
  readonly restartPolicy?: 'OnFailure' | 'Never' | 'ExitCode';
  /** Restarts before the job fails. @default - no limit */
  readonly backoffLimit?: number;
  /** Seconds that the job may run. @default - no limit */
  readonly activeDeadlineSeconds?: number;
  /** Seconds after its end at which the job is deleted. @default - it stays */
  readonly ttlSecondsAfterFinished?: number;
  /** A TensorBoard beside the job, which outlives it. @default - none */
  readonly tensorBoard?: TensorBoardProps;
}

export const trainingJobShape: Shape<TrainingJobProps> = {
  ...workloadShape,
  restartPolicy: z.enum(['OnFailure', 'Never', 'ExitCode']).optional(),
  backoffLimit: count().optional(),
  activeDeadlineSeconds: count(1).optional(),
  ttlSecondsAfterFinished: count().optional(),
  tensorBoard: tensorBoardSchema.optional(),
};

/** What one framework's job is made of. @internal */
export interface Framework {
  readonly kind: string;
  /** The name that the operator requires of the main container. */
  readonly container: string;
  readonly replicaSpecsField: string;
  /** By the operator's name for the role: the prop that describes it, and its value. */
  readonly roles: Readonly<Record<string, readonly [prop: string, role: ReplicatedRoleProps | undefined]>>;
  /** A level of which all the roles must share one domain. */
  readonly colocate?: string;
  /** Merged into the spec in order, with the user's patch last. */
  readonly patches: readonly (object | undefined)[];
}

/** What the jobs of the Kubeflow Training Operator share. */
export abstract class TrainingJob extends Construct {
  /** The job's name. */
  readonly name: string;
  /** The job, for a `JsonPatch`. */
  readonly apiObject: ApiObject;
  /** TensorBoard's address within the cluster, if there is one. */
  readonly tensorBoardAddress?: string;

  /** @internal */
  protected constructor(
    scope: Construct,
    id: string,
    workload: WorkloadBuilder<TrainingJobProps>,
    framework: Framework,
  ) {
    const { props, metadata } = workload;
    const derived = { [framework.replicaSpecsField]: replicaSpecs(workload, framework), runPolicy: runPolicy(props) };
    super(scope, id);
    enlist(this);

    this.name = workload.name;
    const spec = applyPatches<object>(derived, ...framework.patches);
    this.apiObject = new ApiObject(this, 'Resource', {
      apiVersion: 'kubeflow.org/v1',
      kind: framework.kind,
      metadata,
      spec,
    });
    this.tensorBoardAddress = props.tensorBoard && createTensorBoard(this, props.tensorBoard, workload);
  }
}

function replicaSpecs(
  workload: WorkloadBuilder<TrainingJobProps>,
  { roles, container, colocate }: Framework,
): Record<string, ReplicaSpec> {
  const { restartPolicy = 'OnFailure' } = workload.props;
  const present = Object.entries(roles).flatMap(([name, [prop, role]]) => (role ? [{ name, prop, role }] : []));
  const group = present.length > 1 ? 'master-and-workers' : undefined;
  const colocation = colocate === undefined ? undefined : { level: colocate, group };
  return Object.fromEntries(
    present.map(({ name, prop, role }) => {
      const template = workload.template(role, { at: [prop], container, colocation });
      return [name, { replicas: role.replicas ?? 1, restartPolicy, template }];
    }),
  );
}

function runPolicy({
  backoffLimit,
  activeDeadlineSeconds,
  ttlSecondsAfterFinished,
}: TrainingJobProps): RunPolicy | undefined {
  return unlessEmpty(applyPatches<RunPolicy>({}, { backoffLimit, activeDeadlineSeconds, ttlSecondsAfterFinished }));
}
