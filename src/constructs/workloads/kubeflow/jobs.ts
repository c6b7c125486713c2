import type { Construct } from 'constructs';
import { z } from 'zod';
import type { JAXJobSpec, PyTorchJobSpec, TFJobSpec, XGBoostJobSpec } from '../../../imports/types';
import type { Patch } from '../../props/patch';
import { count, raw, type Shape, strictProps, text } from '../../props/schemas';
import { WorkloadBuilder } from '../workload-builder';
import { type ReplicatedRoleProps, replicatedRoleSchema, type RoleProps, roleSchema } from '../workload-props';
import { type Framework, TrainingJob, type TrainingJobProps, trainingJobShape } from './training-job';

/** Props of a job with one master, which is rank 0 and trains too, and its workers. */
export interface MasterWorkerJobProps extends TrainingJobProps {
  /** The master. @default - it is like a worker, but asks for no topology of its own */
  readonly master?: RoleProps;
  /** The other ranks. @default - the master runs alone */
  readonly workers?: ReplicatedRoleProps;
  /** A topology level, such as a rack's label: the master and workers go in one domain of it. @default - anywhere */
  readonly colocate?: string;
}

/** Props of `PyTorchJob`. The main container of each pod is named `pytorch`. */
export interface PyTorchJobProps extends MasterWorkerJobProps {
  /** Processes that `torchrun` starts in each pod. @default 'auto' */
  readonly nprocPerNode?: number | 'auto' | 'cpu' | 'gpu';
  /** Merged last into the PyTorchJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<PyTorchJobSpec>;
}

/** Props of `XGBoostJob`. The main container of each pod is named `xgboost`. */
export interface XGBoostJobProps extends MasterWorkerJobProps {
  /** Merged last into the XGBoostJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<XGBoostJobSpec>;
}

/** Props of `TensorFlowJob`. The main container of each pod is named `tensorflow`. */
export interface TensorFlowJobProps extends TrainingJobProps {
  /** The pod that coordinates and writes checkpoints. @default - worker 0 does that */
  readonly chief?: RoleProps;
  /** The workers. */
  readonly workers: ReplicatedRoleProps;
  /** Parameter servers. @default - none */
  readonly parameterServers?: ReplicatedRoleProps;
  /** A pod that evaluates checkpoints. @default - none */
  readonly evaluator?: RoleProps;
  /** Merged last into the TFJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<TFJobSpec>;
}

/** Props of `JaxJob`. The main container of each pod is named `jax`. */
export interface JaxJobProps extends TrainingJobProps {
  /** The workers, of which the first coordinates. */
  readonly workers: ReplicatedRoleProps;
  /** Merged last into the JAXJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<JAXJobSpec>;
}

const masterWorkerShape: Shape<MasterWorkerJobProps> = {
  ...trainingJobShape,
  master: roleSchema.optional(),
  workers: replicatedRoleSchema.optional(),
  colocate: text.optional(),
};

const pyTorchSchema = strictProps<PyTorchJobProps>({
  ...masterWorkerShape,
  nprocPerNode: z.union([count(1), z.enum(['auto', 'cpu', 'gpu'])], 'give a number, `auto`, `cpu` or `gpu`').optional(),
  spec: raw<Patch<PyTorchJobSpec>>().optional(),
});

const xgBoostSchema = strictProps<XGBoostJobProps>({
  ...masterWorkerShape,
  spec: raw<Patch<XGBoostJobSpec>>().optional(),
});

const tensorFlowSchema = strictProps<TensorFlowJobProps>({
  ...trainingJobShape,
  chief: roleSchema.optional(),
  workers: replicatedRoleSchema,
  parameterServers: replicatedRoleSchema.optional(),
  evaluator: roleSchema.optional(),
  spec: raw<Patch<TFJobSpec>>().optional(),
});

const jaxSchema = strictProps<JaxJobProps>({
  ...trainingJobShape,
  workers: replicatedRoleSchema,
  spec: raw<Patch<JAXJobSpec>>().optional(),
});

/** There is always a master: without one, the operator gives the workers no address to meet at. */
function masterAndWorkers({ master, workers, colocate }: MasterWorkerJobProps): Pick<Framework, 'roles' | 'colocate'> {
  const likeWorker = { ...workers, replicas: 1, topology: undefined };
  const Master = master || !workers ? (['master', master ?? {}] as const) : (['workers', likeWorker] as const);
  return { roles: { Master, Worker: ['workers', workers] }, colocate };
}

/** Distributed PyTorch on the Kubeflow Training Operator. */
export class PyTorchJob extends TrainingJob {
  constructor(scope: Construct, id: string, props: PyTorchJobProps) {
    const workload = new WorkloadBuilder(scope, id, pyTorchSchema, props);
    const { nprocPerNode, spec } = workload.props;
    super(scope, id, workload, {
      kind: 'PyTorchJob',
      container: 'pytorch',
      replicaSpecsField: 'pytorchReplicaSpecs',
      ...masterAndWorkers(workload.props),
      patches: [{ nprocPerNode: nprocPerNode?.toString() }, spec],
    });
  }
}

/** Distributed XGBoost or LightGBM on the Kubeflow Training Operator. */
export class XGBoostJob extends TrainingJob {
  constructor(scope: Construct, id: string, props: XGBoostJobProps) {
    const workload = new WorkloadBuilder(scope, id, xgBoostSchema, props);
    super(scope, id, workload, {
      kind: 'XGBoostJob',
      container: 'xgboost',
      replicaSpecsField: 'xgbReplicaSpecs',
      ...masterAndWorkers(workload.props),
      patches: [workload.props.spec],
    });
  }
}

/** Distributed TensorFlow on the Kubeflow Training Operator. It renders a TFJob. */
export class TensorFlowJob extends TrainingJob {
  constructor(scope: Construct, id: string, props: TensorFlowJobProps) {
    const workload = new WorkloadBuilder(scope, id, tensorFlowSchema, props);
    const { chief, workers, parameterServers, evaluator, spec } = workload.props;
    super(scope, id, workload, {
      kind: 'TFJob',
      container: 'tensorflow',
      replicaSpecsField: 'tfReplicaSpecs',
      roles: {
        Chief: ['chief', chief],
        PS: ['parameterServers', parameterServers],
        Worker: ['workers', workers],
        Evaluator: ['evaluator', evaluator],
      },
      patches: [spec],
    });
  }
}

/** Distributed JAX on the Kubeflow Training Operator. It renders a JAXJob. */
export class JaxJob extends TrainingJob {
  constructor(scope: Construct, id: string, props: JaxJobProps) {
    const workload = new WorkloadBuilder(scope, id, jaxSchema, props);
    super(scope, id, workload, {
      kind: 'JAXJob',
      container: 'jax',
      replicaSpecsField: 'jaxReplicaSpecs',
      roles: { Worker: ['workers', workload.props.workers] },
      patches: [workload.props.spec],
    });
  }
}
