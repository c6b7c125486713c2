import type {
  Container,
  EnvVar,
  HeadGroupSpec,
  PodTemplateSpec,
  RayClusterSpec,
  RayJobSpec,
  RayServiceSpec,
  WorkerGroupSpec,
} from '../../imports/types';
import type { Field } from '../model/field';
import type { Labels } from '../model/labels';
import { GENERATED_SUFFIX, type Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { Scope } from '../scope';

export const RAY_KINDS = ['RayCluster', 'RayJob', 'RayService', 'RayCronJob'] as const;

/** The default of `maxReplicas`, which stands for no bound. */
export const UNBOUNDED_REPLICAS = 2147483647;
/** Stands for the minutes since 1970 that end the name of each run of a RayCronJob. */
const CRON_RUN_SUFFIX = '30000000';

interface Group<Spec> {
  /** `head`, or the `groupName`. */
  readonly name: string;
  readonly spec: Field<Spec>;
  /** As the user wrote it. */
  readonly template: Field<PodTemplateSpec>;
  /** The first container, whatever its name. Past the `object` stage it is always there. */
  readonly container: Field<Container | undefined>;
  /** Pods at creation: `replicas` within its bounds, times `hosts`. None for a suspended group. */
  readonly count: number;
  /** The most pods that the autoscaler may ask for: Infinity for no bound, absent without autoscaling. */
  readonly maxCount?: number;
  /** Pods for each replica. */
  readonly hosts: number;
}

export type RayHead = Group<HeadGroupSpec> & { readonly isHead: true };
export type RayWorkerGroup = Group<WorkerGroupSpec> & { readonly isHead: false };
export type RayGroup = RayHead | RayWorkerGroup;

/** The cluster spec of a Ray object, wherever its kind keeps it. */
export interface RayClusterView {
  readonly manifest: Manifest;
  readonly spec: Field<RayClusterSpec>;
  /** The spec of a RayJob, or the `jobTemplate` of a RayCronJob. */
  readonly job?: Field<RayJobSpec>;
  readonly service?: Field<RayServiceSpec>;
  /** The name of the RayCluster, or one of the form and length that its parent will give it. */
  readonly clusterName: string;
  /** The annotations that reach the RayCluster, which those of a RayCronJob do not. */
  readonly annotations: Field<Labels | undefined>;
  readonly autoscaling: boolean;
  readonly head: RayHead;
  readonly workers: readonly RayWorkerGroup[];
  /** The head, then the workers. */
  readonly groups: readonly RayGroup[];
}

/** The spec of a RayJob, or the `jobTemplate` of a RayCronJob. */
export function jobSpecOf(manifest: Manifest): Field<RayJobSpec> | undefined {
  if (manifest.is('RayJob')) return manifest.root.get('spec').present();
  return manifest.is('RayCronJob') ? manifest.root.get('spec').get('jobTemplate').present() : undefined;
}

/** Whether the job runs on a cluster that exists already. */
export function selectsCluster(job: Field<RayJobSpec> | undefined): boolean {
  return Object.keys(job?.value.clusterSelector ?? {}).length > 0;
}

export function submissionModeOf(job: Field<RayJobSpec>): string {
  return job.value.submissionMode || 'K8sJobMode';
}

/** The object's cluster spec, even if a `clusterSelector` keeps it from being used. */
export const declaredClusterOf = memoize((manifest: Manifest): RayClusterView | undefined => {
  const job = jobSpecOf(manifest);
  const service = manifest.is('RayService') ? manifest.root.get('spec').present() : undefined;
  const own = manifest.is('RayCluster') ? manifest.root.get('spec') : undefined;
  const spec = (own ?? job?.get('rayClusterSpec') ?? service?.get('rayClusterConfig'))?.present();
  if (!spec) return undefined;

  const isCron = manifest.type === 'RayCronJob';
  const autoscaling = spec.value.enableInTreeAutoscaling === true;
  const head = headOf(spec.get('headGroupSpec'));
  const groups = spec.get('workerGroupSpecs').items();
  const workers = groups.map((group) => workerGroupOf(group, autoscaling));
  return {
    manifest,
    spec,
    job,
    service,
    clusterName: own ? manifest.name : `${manifest.name}${isCron ? `-${CRON_RUN_SUFFIX}` : ''}-${GENERATED_SUFFIX}`,
    annotations: isCron ? manifest.annotations.holding(undefined) : manifest.annotations,
    autoscaling,
    head,
    workers,
    groups: [head, ...workers],
  };
});

/** Every cluster spec that the operator validates. */
export const declaredClustersOf = memoize((scope: Scope): readonly RayClusterView[] =>
  scope.all(...RAY_KINDS).flatMap((manifest) => declaredClusterOf(manifest) ?? []),
);

/** Every cluster that the operator creates. */
export const rayClustersOf = memoize((scope: Scope): readonly RayClusterView[] =>
  declaredClustersOf(scope).filter(({ job }) => !selectsCluster(job)),
);

export const rayJobsOf = memoize((scope: Scope): readonly Field<RayJobSpec>[] =>
  scope.all('RayJob', 'RayCronJob').flatMap((manifest) => jobSpecOf(manifest) ?? []),
);

/** For a message: `the head`, or ``group `gpu` ``. */
export function describeGroup(group: RayGroup): string {
  return group.isHead ? 'the head' : `group \`${group.name}\``;
}

/** A variable in the `env` of the group's Ray container. The operator never reads `envFrom`. */
export function envOf({ container }: RayGroup, name: string): Field<EnvVar> | undefined {
  const index = container.value?.env?.findIndex((variable) => variable.name === name) ?? -1;
  return index < 0 ? undefined : container.get('env').items()[index];
}

function rayContainerOf(template: Field<PodTemplateSpec>): Field<Container | undefined> {
  return template.at('spec', 'containers', 0) as Field<Container | undefined>;
}

function headOf(spec: Field<HeadGroupSpec>): RayHead {
  const template = spec.get('template');
  return { name: 'head', isHead: true, spec, template, container: rayContainerOf(template), count: 1, hosts: 1 };
}

/** The replicas that the operator keeps: `replicas`, within its bounds. */
export function boundedReplicas(
  group: Partial<Pick<WorkerGroupSpec, 'replicas' | 'minReplicas' | 'maxReplicas'>>,
): number {
  const { replicas = 0, minReplicas = 0, maxReplicas = UNBOUNDED_REPLICAS } = group;
  return Math.min(Math.max(replicas, minReplicas), maxReplicas);
}

function workerGroupOf(spec: Field<WorkerGroupSpec>, autoscaling: boolean): RayWorkerGroup {
  const { groupName, maxReplicas = UNBOUNDED_REPLICAS, numOfHosts = 1 } = spec.value;
  // A parent leaves a zero out when it writes its RayCluster, which then takes the default.
  const hosts = numOfHosts === 0 && spec.manifest.type !== 'RayCluster' ? 1 : Math.max(0, numOfHosts);
  const pods = (count: number): number => (spec.value.suspend || hosts === 0 ? 0 : Math.max(0, count) * hosts);
  const template = spec.get('template');
  return {
    name: groupName,
    isHead: false,
    spec,
    template,
    container: rayContainerOf(template),
    count: pods(boundedReplicas(spec.value)),
    maxCount: autoscaling ? pods(maxReplicas === UNBOUNDED_REPLICAS ? Infinity : maxReplicas) : undefined,
    hosts,
  };
}
