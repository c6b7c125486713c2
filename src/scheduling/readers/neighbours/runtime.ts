// How Kubeflow Trainer builds a JobSet from a TrainJob and its runtime.
import type { Container, JobSetSpec, JobTemplateSpec, ObjectMeta, ReplicatedJob } from '../../../imports/types';
import type { MlPolicy, TrainingRuntime, TrainJob } from '../../model/builtin-kinds';
import { entryOf } from '../../model/labels';
import type { Manifest } from '../../model/manifest';
import { isMapping } from '../../model/mapping';
import type { Scope } from '../../scope';

export const RUNTIME_KINDS = ['ClusterTrainingRuntime', 'TrainingRuntime'] as const;
export const TRAINER_GROUP = 'trainer.kubeflow.org';
export const STEP_LABEL = `${TRAINER_GROUP}/trainjob-ancestor-step`;
/** The name of the trainer's container, and of the job that holds an MPI runtime's workers. */
export const NODE = 'node';

type TrainJobSpec = TrainJob['spec'];

export function runtimeKindOf({ body }: Manifest<TrainJob>): (typeof RUNTIME_KINDS)[number] | undefined {
  const { kind = 'ClusterTrainingRuntime', apiGroup = TRAINER_GROUP } = body.spec.runtimeRef;
  return apiGroup === TRAINER_GROUP ? RUNTIME_KINDS.find((each) => each === kind) : undefined;
}

export function runtimeOf(job: Manifest<TrainJob>, scope: Scope): Manifest<TrainingRuntime> | undefined {
  const kind = runtimeKindOf(job);
  const namespace = kind === 'TrainingRuntime' ? job.namespace : undefined;
  return kind && scope.find(kind, job.body.spec.runtimeRef.name, namespace);
}

export function stepOf(job: ReplicatedJob): string | undefined {
  return entryOf(job.template.metadata?.labels, STEP_LABEL);
}

/** Whether `trainer.numNodes` sets the size of this job. */
export function holdsNodes(job: ReplicatedJob, policy: MlPolicy | undefined): boolean {
  return policy?.mpi ? job.name === NODE : stepOf(job) === 'trainer';
}

/** The lists that a strategic merge patch merges, each by its key. Any other list is replaced. */
const MERGE_KEYS = new Map([
  ...['containers', 'initContainers', 'env', 'volumes', 'imagePullSecrets', 'schedulingGates'].map(
    (list) => [list, 'name'] as const,
  ),
  ['volumeMounts', 'mountPath'],
]);

function merged(base: unknown, patch: unknown, mergeKey?: string): unknown {
  if (isMapping(base) && isMapping(patch)) {
    const changed = Object.entries(patch).map(([key, value]) => [
      key,
      merged(entryOf(base, key), value, MERGE_KEYS.get(key)),
    ]);
    return { ...base, ...Object.fromEntries(changed) };
  }
  if (!Array.isArray(base) || !Array.isArray(patch)) return patch ?? base;
  if (mergeKey === undefined) return patch.length > 0 ? patch : base;
  return mergedByKey(base, patch, mergeKey);
}

function mergedByKey(base: unknown[], patch: unknown[], mergeKey: string): unknown[] {
  const keyOf = (item: unknown): unknown => (isMapping(item) ? item[mergeKey] : undefined);
  const twinIn = (list: unknown[], item: unknown): unknown => list.find((each) => keyOf(each) === keyOf(item));
  return [...base.map((item) => merged(item, twinIn(patch, item))), ...patch.filter((item) => !twinIn(base, item))];
}

function podsOf(job: ReplicatedJob, policy: MlPolicy | undefined, { trainer }: TrainJobSpec): number {
  const numNodes = holdsNodes(job, policy) ? trainer?.numNodes : undefined;
  if (numNodes !== undefined) return policy?.mpi?.runLauncherAsNode ? Math.max(numNodes - 1, 1) : numNodes;
  return (policy && stepOf(job) === 'trainer' ? policy.numNodes : job.template.spec?.parallelism) ?? 1;
}

function withTrainer(container: Container, { trainer }: TrainJobSpec): Container {
  if (container.name !== NODE) return container;
  const { image = container.image, resourcesPerNode: { limits, requests } = {} } = trainer ?? {};
  return { ...container, image, ...((limits ?? requests) && { resources: { limits, requests } }) };
}

function builtJob(job: ReplicatedJob, policy: MlPolicy | undefined, trainJob: TrainJobSpec): ReplicatedJob {
  const template = (trainJob.runtimePatches ?? [])
    .flatMap(({ trainingRuntimeSpec }) => trainingRuntimeSpec?.template?.spec?.replicatedJobs ?? [])
    .filter(({ name }) => name === job.name)
    .reduce((base, patch) => merged(base, patch.template) as JobTemplateSpec, job.template);
  const pod = template.spec?.template;
  if (!pod?.spec) return job;

  const trains = stepOf(job) === 'trainer' || (policy?.mpi?.runLauncherAsNode && job.name === NODE);
  const containers = pod.spec.containers.map((container) => (trains ? withTrainer(container, trainJob) : container));
  const pods = podsOf(job, policy, trainJob);
  const spec = { parallelism: pods, completions: pods, template: { ...pod, spec: { ...pod.spec, containers } } };
  return { ...job, template: { ...template, spec: { ...template.spec, ...spec } } };
}

export function builtJobSet(job: TrainJob, runtime: TrainingRuntime): { metadata?: ObjectMeta; spec: JobSetSpec } {
  const { mlPolicy, template } = runtime.spec;
  const metadata = (job.spec.runtimePatches ?? []).reduce(
    (base, patch) => merged(base, patch.trainingRuntimeSpec?.template?.metadata) as ObjectMeta | undefined,
    template?.metadata,
  );
  const replicatedJobs = template?.spec?.replicatedJobs?.map((each) => builtJob(each, mlPolicy, job.spec));
  return { metadata, spec: { ...template?.spec, replicatedJobs } };
}
