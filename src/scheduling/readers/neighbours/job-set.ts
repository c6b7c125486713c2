import type { JobSetSpec, ObjectMeta, ReplicatedJob } from '../../../imports/types';
import type { Field } from '../../model/field';
import { entryOf } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import { assemble, managedElsewhere, type Outline, type Part } from './assemble';
import { defineReader } from './define';
import { COMPLETION_INDEX_LABEL, JOB_NAME_LABELS, JOB_UID_LABELS, jobLabels, podsAtOnce, podsAtOnceField } from './job';
import { built, claimNames, GENERATED, mountsVolume, withClaims } from './template';

const PREFIX = 'jobset.sigs.k8s.io/';
const EXCLUSIVE_ANNOTATION = `alpha.${PREFIX}exclusive-topology`;
const NODE_SELECTOR_ANNOTATION = `alpha.${PREFIX}node-selector`;
const RESERVED_NODES = { key: `alpha.${PREFIX}no-schedule`, operator: 'Exists', effect: 'NoSchedule' };

const VARYING_LABELS = [
  ...['job-index', 'job-global-index', 'job-group-index', 'job-key'].map((key) => PREFIX + key),
  COMPLETION_INDEX_LABEL,
];

/** Whether the JobSet, or one job's template, has an annotation. */
function isAnnotated(key: string, set: ObjectMeta | undefined, job: ReplicatedJob): boolean {
  return [set, job.template.metadata].some((metadata) => entryOf(metadata?.annotations, key) !== undefined);
}

function replicatedPods(job: Field<ReplicatedJob>, spec: JobSetSpec, metadata: ObjectMeta | undefined): Part {
  const { name, replicas = 1, groupName = 'default' } = job.value;
  const setName = job.manifest.name;
  const jobSpec = job.get('template').get('spec');
  const perJob = podsAtOnce(jobSpec.value);
  const claims = claimNames(spec.volumeClaimPolicies?.flatMap(({ templates = [] }) => templates));
  const hasOwnNodes = [EXCLUSIVE_ANNOTATION, NODE_SELECTOR_ANNOTATION].every((key) =>
    isAnnotated(key, metadata, job.value),
  );
  const labels = {
    ...jobLabels(`${setName}-${name}-0`, jobSpec.value),
    [`${PREFIX}jobset-name`]: setName,
    [`${PREFIX}jobset-uid`]: GENERATED,
    [`${PREFIX}replicatedjob-name`]: name,
    [`${PREFIX}replicatedjob-replicas`]: String(replicas),
    [`${PREFIX}group-name`]: groupName,
    [`${PREFIX}restart-attempt`]: '0',
  };
  const template = built(jobSpec.get('template'), labels, (pod) => ({
    ...withClaims(
      pod,
      claims.filter((claim) => mountsVolume(pod, claim)),
      setName,
    ),
    restartPolicy: pod.restartPolicy || 'OnFailure',
    ...(hasOwnNodes && { tolerations: [...(pod.tolerations ?? []), RESERVED_NODES] }),
  }));
  const size =
    replicas === 1
      ? { countField: podsAtOnceField(jobSpec) }
      : { countField: job.get('replicas'), podsPerReplica: perJob > 1 ? perJob : undefined };
  return { name, count: replicas * perJob, ...size, template };
}

/** A job starts a step after those that it waits to complete. One that it waits to be ready runs on beside it. */
function phasesOf(jobs: readonly ReplicatedJob[]): string[][] | undefined {
  const awaited = jobs.flatMap(({ dependsOn = [] }) => dependsOn.filter(({ status }) => status === 'Complete'));
  if (awaited.length === 0) return undefined;
  const ending = new Set(awaited.map(({ name }) => name));
  const starts = new Map<string, { step: number; running: ReadonlySet<string> }>();
  for (const { name, dependsOn = [] } of jobs) {
    const steps = dependsOn.map((on) => (starts.get(on.name)?.step ?? 0) + (on.status === 'Complete' ? 1 : 0));
    const beside = dependsOn.flatMap((on) => [...(starts.get(on.name)?.running ?? [])]);
    const running = new Set([...beside.filter((each) => !ending.has(each)), name]);
    starts.set(name, { step: Math.max(0, ...steps), running });
  }
  const byStep = groupBy(starts.values(), ({ step }) => step);
  return [...byStep.values()].map((step) => step.flatMap(({ running }) => [...running]));
}

export function jobSetOutline(spec: Field<JobSetSpec | undefined>, metadata: ObjectMeta | undefined): Outline {
  const set = spec.value ?? {};
  const jobs = set.replicatedJobs ?? [];
  const isExclusive = jobs.some((job) => isAnnotated(EXCLUSIVE_ANNOTATION, metadata, job));
  const perJobLabels = jobs.some(({ replicas = 1 }) => replicas > 1) ? JOB_NAME_LABELS : [];
  return {
    parts: spec
      .get('replicatedJobs')
      .items()
      .map((job) => replicatedPods(job, set, metadata)),
    phases: phasesOf(jobs),
    finishes: true,
    suspended: set.suspend,
    varyingLabels: [...VARYING_LABELS, ...JOB_UID_LABELS, ...perJobLabels],
    elsewhere: managedElsewhere(set.managedBy, `${PREFIX}jobset-controller`),
    unchecked: isExclusive ? [`whether each Job finds a domain of its own, as \`${EXCLUSIVE_ANNOTATION}\` asks`] : [],
  };
}

export const jobSetReader = defineReader(['JobSet'], (set) =>
  assemble(set, jobSetOutline(set.root.get('spec'), set.body.metadata)),
);
