import { QUEUE_LABEL } from '../../kueue/queue-name';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { rolesOf } from '../../readers/neighbours/frameworks';
import type { Scope } from '../../scope';
import { defineRule } from '../rule';
import { outside } from './checks';
import { job } from './examples';
import { jobSetsOf, jobsOf, replicatedJobsOf } from './views';

const JOB_FIELDS = [
  'parallelism',
  'completions',
  'activeDeadlineSeconds',
  'backoffLimit',
  'backoffLimitPerIndex',
  'maxFailedIndexes',
  'ttlSecondsAfterFinished',
];

const FIELDS = {
  CronJob: ['startingDeadlineSeconds', 'successfulJobsHistoryLimit', 'failedJobsHistoryLimit'],
  Deployment: ['replicas', 'minReadySeconds', 'revisionHistoryLimit'],
  StatefulSet: ['replicas', 'minReadySeconds', 'ordinals.start', 'updateStrategy.rollingUpdate.partition'],
  DaemonSet: ['minReadySeconds', 'revisionHistoryLimit'],
  LeaderWorkerSet: ['replicas', 'rolloutStrategy.rollingUpdateConfiguration.partition'],
} as const;

export const negativeCount = defineRule({
  id: 'negative-count',
  severity: 'error',
  stage: 'object',
  summary: 'A count or a number of seconds in a workload is negative.',
  explanation: `The API server refuses these in its own kinds, and in the Jobs that a JobSet makes. JobSet and the
Kubeflow operators accept a negative \`replicas\` and make no pods, which is reported as a warning; Kueue can make no
Workload from it, so with a queue it is an error.`,
  example: () => ({
    bad: [job({ spec: { parallelism: -1 } })],
    good: [job({ spec: { parallelism: 2 } })],
  }),
  *check(scope) {
    const refused = [
      ...jobsOf(scope).flatMap((spec) => JOB_FIELDS.map((key) => spec.at(key))),
      ...Object.entries(FIELDS).flatMap(([kind, paths]) =>
        scope
          .all(kind as keyof typeof FIELDS)
          .flatMap(({ root }) => paths.map((path) => root.at('spec', ...path.split('.')))),
      ),
    ];
    yield* refused.flatMap(negative);
    for (const at of acceptedCounts(scope)) {
      yield* negative(at).map((finding) => ({ ...finding, unproven: !at.manifest.label(QUEUE_LABEL) }));
    }
  },
});

function negative(at: Field): Finding[] {
  return outside(at, 0, Infinity, 'give 0 or more, or remove it');
}

function acceptedCounts(scope: Scope): Field[] {
  // A PyTorchJob's webhook has bounds of its own.
  const roles = scope.all('TFJob', 'XGBoostJob', 'JAXJob').flatMap((job) => rolesOf(job).entries());
  return [...jobSetsOf(scope).flatMap(replicatedJobsOf), ...roles.map(([, role]) => role)].map((owner) =>
    owner.at('replicas'),
  );
}
