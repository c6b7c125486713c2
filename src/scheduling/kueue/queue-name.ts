import type { Field } from '../model/field';
import { entryOf } from '../model/labels';
import { memoize } from '../model/memoize';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

export const QUEUE_LABEL = 'kueue.x-k8s.io/queue-name';
export const PRIORITY_CLASS_LABEL = 'kueue.x-k8s.io/priority-class';
export const MAX_EXEC_TIME_LABEL = 'kueue.x-k8s.io/max-exec-time-seconds';
export const PREBUILT_WORKLOAD_LABEL = 'kueue.x-k8s.io/prebuilt-workload-name';
export const ELASTIC_ANNOTATION = 'kueue.x-k8s.io/elastic-job';
export const ADMISSION_GATES_ANNOTATION = 'kueue.x-k8s.io/admission-gated-by';

/** The LocalQueue that takes the unlabelled workloads of its namespace. */
export const DEFAULT_QUEUE = 'default';
/** Kueue's shipped configuration leaves these alone. */
export const EXEMPT_NAMESPACES: readonly string[] = ['kube-system', 'kueue-system'];

const namespacesWithDefaultQueue = memoize((scope: Scope): ReadonlySet<string> => {
  const queues = [...scope.all('LocalQueue'), ...scope.refused('LocalQueue')];
  return new Set(queues.filter(({ name }) => name === DEFAULT_QUEUE).map(({ namespace }) => namespace));
});

/** The LocalQueue that a workload goes to: the one it names, or else its namespace's default. Undefined if none. */
export function queueNameOf(workload: Workload, scope: Scope): string | undefined {
  const { namespace } = workload.manifest;
  if (!workload.queueing || EXEMPT_NAMESPACES.includes(namespace)) return undefined;
  const named = kueueLabel(workload, QUEUE_LABEL).value;
  if (named) return named;
  return namespacesWithDefaultQueue(scope).has(namespace) ? DEFAULT_QUEUE : undefined;
}

/** Whether Kueue lets the workload change size while it runs. */
export function isElastic(workload: Workload, scope: Scope): boolean {
  const isAsked = kueueAnnotation(workload, ELASTIC_ANNOTATION).value === 'true';
  return isAsked && scope.target.gateIsOn('ElasticJobsViaWorkloadSlices');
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
  return map.at(key).holding(entryOf(map.value, key));
}
