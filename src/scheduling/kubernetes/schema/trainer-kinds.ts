// Kubeflow Trainer's API is still alpha, so each of its own levels is open to fields that are not listed.
import { crdDefinition as shared } from './crd-kinds';
import { CLUSTER_SCOPED, defineKind, type KindSchema } from './kind-schema';
import {
  atLeast,
  oneOf,
  type Fields,
  flag,
  int32,
  int64,
  listOf,
  mapOf,
  openObject,
  required,
  type Schema,
  text,
} from './schema';

const API_VERSION = 'trainer.kubeflow.org/v1alpha1';

function template(spec: Schema): Schema {
  return openObject({ metadata: openObject({ labels: mapOf(text), annotations: mapOf(text) }), spec });
}

function runtimePatch(): Schema {
  const containers = listOf(
    openObject({ name: required(text), env: listOf(shared('EnvVar')), volumeMounts: listOf(shared('VolumeMount')) }),
  );
  const pod = openObject({
    affinity: shared('Affinity'),
    containers,
    initContainers: containers,
    nodeSelector: mapOf(text),
    schedulingGates: listOf(shared('PodSchedulingGate')),
    serviceAccountName: text,
    tolerations: listOf(shared('Toleration')),
    volumes: listOf(shared('Volume')),
  });
  const job = openObject({ name: required(text), template: template(openObject({ template: template(pod) })) });
  const jobSet = template(openObject({ replicatedJobs: listOf(job) }));
  return openObject({ manager: text, trainingRuntimeSpec: openObject({ template: jobSet }) });
}

function trainJob(): Fields {
  const trainer = openObject({
    image: text,
    command: listOf(text),
    args: listOf(text),
    env: listOf(shared('EnvVar')),
    numNodes: int32,
    resourcesPerNode: shared('ResourceRequirements'),
  });
  const spec = openObject({
    runtimeRef: required(openObject({ name: required(text), kind: text, apiGroup: text })),
    trainer,
    initializer: openObject({ dataset: openObject(), model: openObject() }),
    runtimePatches: listOf(runtimePatch()),
    suspend: flag,
    activeDeadlineSeconds: atLeast(1, int64),
    managedBy: oneOf('trainer.kubeflow.org/trainjob-controller', 'kueue.x-k8s.io/multikueue'),
  });
  return { spec: required(spec) };
}

function runtime(): Fields {
  const mlPolicy = openObject({ numNodes: int32, mpi: openObject({ runLauncherAsNode: flag }) });
  const spec = openObject({ mlPolicy, template: template(shared('JobSetSpec')) });
  return { spec: required(spec) };
}

export const TRAINER_KINDS: readonly KindSchema[] = [
  defineKind(API_VERSION, 'TrainJob', trainJob),
  defineKind(API_VERSION, 'TrainingRuntime', runtime),
  defineKind(API_VERSION, 'ClusterTrainingRuntime', runtime, CLUSTER_SCOPED),
];
