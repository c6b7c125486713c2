// Small valid objects of the kinds that share a cluster with Ray, for rule examples and tests.
import { FRAMEWORKS, type TrainingKind } from '../../readers/neighbours/frameworks';
import { GROUP_COUNT_ANNOTATION, GROUP_NAME_KEY } from '../../readers/neighbours/pod-group';
import { STEP_LABEL } from '../../readers/neighbours/runtime';
import { object, patched, podTemplate, QUEUED, type TemplateParts } from '../examples';

type Patch = Readonly<Record<string, unknown>>;

export interface Parts {
  readonly metadata?: Patch;
  /** Over the object's spec. */
  readonly spec?: Patch;
  readonly template?: TemplateParts;
}

function demo(apiVersion: string, kind: string, spec: Patch, parts: Parts): Patch {
  return object(apiVersion, kind, 'demo', { metadata: parts.metadata ?? {}, spec: patched(spec, parts.spec) });
}

function jobSpec(template: TemplateParts = {}): Patch {
  return { template: podTemplate({ ...template, pod: { restartPolicy: 'Never', ...template.pod } }) };
}

export function job(parts: Parts = {}): Patch {
  return demo('batch/v1', 'Job', jobSpec(parts.template), parts);
}

export function cronJob(parts: Parts = {}): Patch {
  return demo('batch/v1', 'CronJob', { schedule: '0 2 * * *', jobTemplate: { spec: jobSpec(parts.template) } }, parts);
}

export function controller(kind: 'Deployment' | 'StatefulSet' | 'DaemonSet', parts: Parts = {}): Patch {
  const labels = { app: 'demo' };
  const template = patched({ metadata: { labels } }, podTemplate(parts.template));
  return demo('apps/v1', kind, { selector: { matchLabels: labels }, template }, parts);
}

export function pod(name: string, parts: TemplateParts = {}): Patch {
  return object('v1', 'Pod', name, podTemplate(parts));
}

/** A queued member of the pod group `demo`. */
export function groupMember(name: string, total: number | string, parts: TemplateParts = {}): Patch {
  const annotations = { [GROUP_COUNT_ANNOTATION]: String(total) };
  const metadata = patched({ labels: { ...QUEUED.labels, [GROUP_NAME_KEY]: 'demo' }, annotations }, parts.metadata);
  return pod(name, { ...parts, metadata });
}

/** `metadata` and `spec` are those of its Jobs, and `fields` are its own. */
export function replicatedJob(name: string, parts: Parts & { readonly fields?: Patch } = {}): Patch {
  const template = { metadata: parts.metadata, spec: patched({ template: podTemplate(parts.template) }, parts.spec) };
  return patched({ name, template }, parts.fields);
}

export function jobSet(replicatedJobs: readonly Patch[] = [replicatedJob('workers')], parts: Parts = {}): Patch {
  return demo('jobset.x-k8s.io/v1alpha2', 'JobSet', { replicatedJobs }, parts);
}

/** One group of four pods. `group` lies over its `leaderWorkerTemplate`. */
export function leaderWorkerSet(parts: Parts & { readonly group?: Patch } = {}): Patch {
  const leaderWorkerTemplate = patched({ size: 4, workerTemplate: podTemplate(parts.template) }, parts.group);
  return demo('leaderworkerset.x-k8s.io/v1', 'LeaderWorkerSet', { leaderWorkerTemplate }, parts);
}

/** Each role has one replica, under the fields that are given for it. */
export function trainingJob(kind: TrainingKind, roles: Readonly<Record<string, Patch>>, parts: Parts = {}): Patch {
  const { rolesField, container } = FRAMEWORKS[kind];
  const base = { replicas: 1, template: podTemplate(parts.template, container) };
  const specs = Object.entries(roles).map(([role, fields]) => [role, patched(base, fields)] as const);
  return demo('kubeflow.org/v1', kind, { [rolesField]: Object.fromEntries(specs) }, parts);
}

/** The job of a runtime that trains. */
export function trainerJob(fields: Patch = {}, container: Patch = {}): Patch {
  const metadata = { labels: { [STEP_LABEL]: 'trainer' } };
  return replicatedJob('node', { metadata, fields, template: { container: { name: 'node', ...container } } });
}

/** The ClusterTrainingRuntime `torch`. */
export function runtime(replicatedJobs: readonly Patch[] = [trainerJob()], spec: Patch = {}): Patch {
  const base = { mlPolicy: { numNodes: 1, torch: {} }, template: { spec: { replicatedJobs } } };
  return object('trainer.kubeflow.org/v1alpha1', 'ClusterTrainingRuntime', 'torch', { spec: patched(base, spec) });
}

export function trainJob(parts: Parts = {}): Patch {
  return demo('trainer.kubeflow.org/v1alpha1', 'TrainJob', { runtimeRef: { name: 'torch' } }, parts);
}

/** The spec of a TrainJob that patches the pods of one job. */
export function patching(name: string, spec: Patch, manager = 'example.com/team'): Patch {
  const replicatedJobs = [{ name, template: { spec: { template: { spec } } } }];
  return { runtimePatches: [{ manager, trainingRuntimeSpec: { template: { spec: { replicatedJobs } } } }] };
}
