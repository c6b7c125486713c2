import type { JobSpec, ObjectMeta } from '../../../imports/types';
import type { Field } from '../../model/field';
import { entryOf, type Labels, parseInt64 } from '../../model/labels';
import { assemble, managedElsewhere, type Outline } from './assemble';
import { defineReader } from './define';
import { built, GENERATED } from './template';

export const MIN_PARALLELISM_ANNOTATION = 'kueue.x-k8s.io/job-min-parallelism';
export const COMPLETION_INDEX_LABEL = 'batch.kubernetes.io/job-completion-index';
export const JOB_NAME_LABELS = ['batch.kubernetes.io/job-name', 'job-name'];
export const JOB_UID_LABELS = ['batch.kubernetes.io/controller-uid', 'controller-uid'];

/** The pods that a Job runs at one time. */
export function podsAtOnce({ parallelism = 1, completions = parallelism }: Partial<JobSpec> = {}): number {
  return Math.min(parallelism, completions);
}

/** The field that sets that number. */
export function podsAtOnceField(spec: Field<JobSpec | undefined>): Field {
  return spec.get(podsAtOnce(spec.value) < (spec.value?.parallelism ?? 1) ? 'completions' : 'parallelism');
}

/** The labels that the API server gives the pods of a Job. */
export function jobLabels(name: string, spec: JobSpec | undefined): Labels {
  if (spec?.manualSelector) return {};
  const entries = [
    ...JOB_NAME_LABELS.map((key) => [key, name] as const),
    ...JOB_UID_LABELS.map((key) => [key, GENERATED] as const),
  ];
  return Object.fromEntries(entries);
}

export function jobOutline(name: string, spec: Field<JobSpec>, metadata: Field<ObjectMeta | undefined>): Outline {
  const minimum = parseInt64(entryOf(metadata.value?.annotations, MIN_PARALLELISM_ANNOTATION));
  const main = {
    name: 'main',
    count: podsAtOnce(spec.value),
    countField: podsAtOnceField(spec),
    template: built(spec.get('template'), jobLabels(name, spec.value)),
    queued: minimum === undefined ? {} : { minCount: Number(minimum) },
  };
  return {
    parts: [main],
    finishes: true,
    suspended: spec.value.suspend,
    varyingLabels: [COMPLETION_INDEX_LABEL],
    queueMetadata: metadata,
    elsewhere: managedElsewhere(spec.value.managedBy, 'kubernetes.io/job-controller'),
  };
}

export const jobReader = defineReader(['Job'], (job) =>
  assemble(job, jobOutline(job.name, job.root.get('spec'), job.root.get('metadata'))),
);
