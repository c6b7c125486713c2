import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { z } from 'zod';
import { KubeJobSet } from '../../imports/objects';
import type { JobSetSpec, JobSpec, ReplicatedJob } from '../../imports/types';
import { applyPatches, type Patch } from '../props/patch';
import { count, mapOf, raw, strictProps } from '../props/schemas';
import { enlist } from '../synth/hook';
import { WorkloadBuilder } from './workload-builder';
import { type RoleProps, roleShape, type WorkloadProps, workloadShape } from './workload-props';

/**
 * Identical Jobs in a JobSet, whose main container is named `main`. A `topology` level binds the pods of all these
 * Jobs together, and its `slices` bind each Job: their size defaults to `parallelism`.
 */
export interface ReplicatedJobProps extends RoleProps {
  /** The number of Jobs. @default 1 */
  readonly replicas?: number;
  /** Pods in each Job. They all run at once, and all must succeed. @default 1 */
  readonly parallelism?: number;
  /** Failed pods that a Job replaces before it fails. @default 0 */
  readonly backoffLimit?: number;
  /** Earlier entries of `jobs`, each with the state that it must reach before these start. @default - none */
  readonly dependsOn?: Readonly<Record<string, 'Ready' | 'Complete'>>;
  /** Merged last into each Job's spec. @default - it is left as derived */
  readonly spec?: Patch<JobSpec>;
}

/** Props of `JobSet`. */
export interface JobSetProps extends WorkloadProps {
  /** The kinds of Job, by name, in order. */
  readonly jobs: Readonly<Record<string, ReplicatedJobProps>>;
  /** Times that all Jobs are made anew after one fails. @default 0 */
  readonly maxRestarts?: number;
  /** Seconds after its end at which the JobSet is deleted. @default - it stays */
  readonly ttlSecondsAfterFinished?: number;
  /** Merged last into the JobSet's spec. @default - the spec is left as derived */
  readonly spec?: Patch<JobSetSpec>;
}

const jobSchema = strictProps<ReplicatedJobProps>({
  ...roleShape,
  replicas: count(1).optional(),
  parallelism: count(1).optional(),
  backoffLimit: count().optional(),
  dependsOn: mapOf(z.enum(['Ready', 'Complete'])).optional(),
  spec: raw<Patch<JobSpec>>().optional(),
});

const schema = strictProps<JobSetProps>({
  ...workloadShape,
  jobs: mapOf(jobSchema).refine((jobs) => Object.keys(jobs).length > 0, 'give at least one job'),
  maxRestarts: count().optional(),
  ttlSecondsAfterFinished: count().optional(),
  spec: raw<Patch<JobSetSpec>>().optional(),
});

/** Indexed Jobs that are admitted, restarted and finished as one. */
export class JobSet extends Construct {
  /** The object's name. */
  readonly name: string;
  /** The JobSet, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: JobSetProps) {
    const workload = new WorkloadBuilder(scope, id, schema, props);
    const { jobs, maxRestarts, ttlSecondsAfterFinished, spec } = workload.props;
    const derived: JobSetSpec = {
      replicatedJobs: Object.entries(jobs).map(([name, job]) => replicatedJob(name, job, workload)),
      failurePolicy: maxRestarts === undefined ? undefined : { maxRestarts },
      ttlSecondsAfterFinished,
    };
    super(scope, id);
    enlist(this);

    this.name = workload.name;
    this.apiObject = new KubeJobSet(this, 'Resource', {
      metadata: workload.metadata,
      spec: applyPatches(derived, spec),
    });
  }
}

function replicatedJob(name: string, job: ReplicatedJobProps, workload: WorkloadBuilder<JobSetProps>): ReplicatedJob {
  const { replicas = 1, parallelism = 1, backoffLimit = 0, dependsOn, spec } = job;
  const patch = { spec: { restartPolicy: 'Never' } };
  const template = workload.template(job, { at: ['jobs', name], replicaSize: parallelism, patch });
  // The webhook would default the mode, and then refuse each later apply for leaving it out.
  const derived: JobSpec = { parallelism, completions: parallelism, completionMode: 'Indexed', backoffLimit, template };
  return {
    name,
    replicas,
    dependsOn: dependsOn && Object.entries(dependsOn).map(([earlier, status]) => ({ name: earlier, status })),
    template: { spec: applyPatches(derived, spec) },
  };
}
