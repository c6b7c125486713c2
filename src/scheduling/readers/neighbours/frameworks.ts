// The kinds of the Kubeflow Training Operator, which differ only in these facts.
import type { ReplicaSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Manifest } from '../../model/manifest';

export interface Framework {
  /** The field of `spec` that holds the roles. */
  readonly rolesField: string;
  /** In the order that Kueue reads them. */
  readonly roles: readonly string[];
  /** The container that the operator configures. */
  readonly container: string;
  readonly port: number;
  readonly restartPolicy: string;
}

export const TRAINING_KINDS = ['PyTorchJob', 'TFJob', 'XGBoostJob', 'JAXJob'] as const;
export type TrainingKind = (typeof TRAINING_KINDS)[number];

export const FRAMEWORKS: Readonly<Record<TrainingKind, Framework>> = {
  PyTorchJob: {
    rolesField: 'pytorchReplicaSpecs',
    roles: ['Master', 'Worker'],
    container: 'pytorch',
    port: 23456,
    restartPolicy: 'OnFailure',
  },
  TFJob: {
    rolesField: 'tfReplicaSpecs',
    roles: ['Chief', 'Master', 'PS', 'Worker', 'Evaluator'],
    container: 'tensorflow',
    port: 2222,
    restartPolicy: 'Never',
  },
  XGBoostJob: {
    rolesField: 'xgbReplicaSpecs',
    roles: ['Master', 'Worker'],
    container: 'xgboost',
    port: 9999,
    restartPolicy: 'Never',
  },
  JAXJob: { rolesField: 'jaxReplicaSpecs', roles: ['Worker'], container: 'jax', port: 6666, restartPolicy: 'Never' },
};

export function frameworkOf(job: Manifest): Framework {
  return FRAMEWORKS[job.type as TrainingKind];
}

export function rolesOf(job: Manifest): Field<Readonly<Record<string, ReplicaSpec>> | undefined> {
  return job.root.at('spec', frameworkOf(job).rolesField) as Field<Record<string, ReplicaSpec> | undefined>;
}
