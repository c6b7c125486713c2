import type { ObjectMeta, ReplicatedJob } from '../../imports/types';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

export const QUEUE_LABEL = 'kueue.x-k8s.io/queue-name';
export const PRIORITY_CLASS_LABEL = 'kueue.x-k8s.io/priority-class';
export const MAX_EXEC_TIME_LABEL = 'kueue.x-k8s.io/max-exec-time-seconds';
export const PREBUILT_WORKLOAD_KEY = 'kueue.x-k8s.io/prebuilt-workload-name';
export const ELASTIC_ANNOTATION = 'kueue.x-k8s.io/elastic-job';
export const ADMISSION_GATES_ANNOTATION = 'kueue.x-k8s.io/admission-gated-by';

/** The LocalQueue that takes the unlabelled workloads of its namespace. */
export const DEFAULT_QUEUE = 'default';
/** Kueue's shipped configuration leaves these alone. */
export const EXEMPT_NAMESPACES: readonly string[] = ['kube-system', 'kueue-system'];

const MANAGED_KINDS =
  /^(Job|JobSet|Ray(Cluster|Job|Service)|LeaderWorkerSet|StatefulSet|AppWrapper|(Train|MPI|PyTorch|TF|XGBoost|JAX)Job)$/;

const namespacesWithDefaultQueue = memoize((scope: Scope): ReadonlySet<string> => {
  const queues = [...scope.all('LocalQueue'), ...scope.refused('LocalQueue')];
  return new Set(queues.filter(({ name }) => name === DEFAULT_QUEUE).map(({ namespace }) => namespace));
});

/** The LocalQueue that a workload goes to: the one it names, or else its namespace's default. Undefined if none. */
export function queueNameOf(workload: Workload, scope: Scope): string | undefined {
  return workload.queueing && queueNameFor(workload.manifest, kueueLabel(workload, QUEUE_LABEL).value, scope);
}

/** The same for an object of a kind that Kueue manages, given its queue label. */
export function queueNameFor(manifest: Manifest, label: string | undefined, scope: Scope): string | undefined {
  if (EXEMPT_NAMESPACES.includes(manifest.namespace)) return undefined;
  if (label) return label;
  const isTaken = namespacesWithDefaultQueue(scope).has(manifest.namespace) && !managedOwnerOf(manifest);
  return isTaken ? DEFAULT_QUEUE : undefined;
}

/** The kind of the object's controller, if Kueue would queue that in its place. */
export function managedOwnerOf({ root }: Manifest): string | undefined {
  const owners = root.at('metadata', 'ownerReferences').value as
    readonly { kind?: string; controller?: boolean }[] | undefined;
  return owners?.find(({ kind = '', controller }) => controller && MANAGED_KINDS.test(kind))?.kind;
}

/** Whether Kueue lets the workload change size while it runs. */
export function isElastic(workload: Workload, scope: Scope): boolean {
  const isAsked = kueueAnnotation(workload, ELASTIC_ANNOTATION).value === 'true';
  return isAsked && scope.target.gateIsOn('ElasticJobsViaWorkloadSlices');
}

/** The field that names a Workload that was made beforehand: an annotation, or else a label. */
export function prebuiltWorkloadOf(workload: Workload): Field<string | undefined> {
  const annotation = kueueAnnotation(workload, PREBUILT_WORKLOAD_KEY);
  return annotation.value ? annotation : kueueLabel(workload, PREBUILT_WORKLOAD_KEY);
}

/** A label in the place where Kueue reads it for this workload. */
export function kueueLabel(workload: Workload, key: string): Field<string | undefined> {
  return entryField(workload.queueing?.metadata.get('labels') ?? workload.manifest.labels, key);
}

/** An annotation in the place where Kueue reads it for this workload. */
export function kueueAnnotation(workload: Workload, key: string): Field<string | undefined> {
  return entryField(workload.queueing?.metadata.get('annotations') ?? workload.manifest.annotations, key);
}

function entryField(map: Field<Readonly<Record<string, string>> | undefined>, key: string): Field<string | undefined> {
  return map.get(key);
}

/** The metadata of the Jobs that a JobSet makes. */
export function jobTemplatesOf({ root }: Manifest): Field<ObjectMeta | undefined>[] {
  const jobs = root.at('spec', 'replicatedJobs') as Field<ReplicatedJob[] | undefined>;
  return jobs.items().map((job) => job.get('template').get('metadata'));
}
