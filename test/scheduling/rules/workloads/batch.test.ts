import { cronJob, job, jobSet, replicatedJob } from '../../../../src/scheduling/rules/workloads/examples';
import { describeRule } from '../../../support/workloads';

const of = (spec: Record<string, unknown>) => job({ spec });
const indexed = (spec: object) => of({ completionMode: 'Indexed', completions: 4, ...spec });
const inSet = (spec: Record<string, unknown>, replicas = 1) =>
  jobSet([replicatedJob('a', { spec, fields: { replicas } })]);

describeRule('invalid-completion-mode', [
  ['an unknown mode', of({ completionMode: 'indexed' }), 'spec.completionMode'],
  ['the default of one completion', of({ completionMode: 'Indexed' })],
  [
    'a CronJob, which has no such default',
    cronJob({ spec: { jobTemplate: { spec: { completionMode: 'Indexed' } } } }),
    'spec.jobTemplate.spec.completions',
  ],
  [
    "a JobSet's Job with only parallelism",
    inSet({ parallelism: 2 }),
    'spec.replicatedJobs[0].template.spec.completions',
  ],
  ['the same, not Indexed', inSet({ parallelism: 2, completionMode: 'NonIndexed' })],
  ['the same, never made', inSet({ parallelism: 2 }, 0)],
  ['100,000 pods', indexed({ parallelism: 100_000 })],
  ['one more', indexed({ parallelism: 100_001 }), 'spec.parallelism'],
  ['a limit by index with no indexes', of({ backoffLimitPerIndex: 1 }), 'spec.backoffLimitPerIndex'],
  ['failed indexes with no limit', indexed({ maxFailedIndexes: 1 }), 'spec.maxFailedIndexes'],
  [
    'more failed indexes than indexes',
    indexed({ backoffLimitPerIndex: 1, maxFailedIndexes: 5 }),
    'spec.maxFailedIndexes',
  ],
  [
    'too many indexes to track',
    indexed({ backoffLimitPerIndex: 1, completions: 100_001, parallelism: 10_001 }),
    'spec.parallelism',
    'spec.backoffLimitPerIndex',
  ],
]);

const onExitCodes = { operator: 'In', values: [1] };
const failing = (rule: object, spec = {}) =>
  of({ podFailurePolicy: { rules: [{ action: 'FailJob', onExitCodes, ...rule }] }, ...spec });
const exiting = (codes: object) => failing({ onExitCodes: { ...onExitCodes, ...codes } });
const onCondition = (condition: object) => failing({ onExitCodes: undefined, onPodConditions: [condition] });
const RULE = 'spec.podFailurePolicy.rules[0]';

describeRule('invalid-pod-failure-policy', [
  ['an unknown action', failing({ action: 'Fail' }), `${RULE}.action`],
  ['FailIndex with no limit', failing({ action: 'FailIndex' }), `${RULE}.action`],
  ['no trigger', failing({ onExitCodes: undefined }), RULE],
  ['two triggers', failing({ onPodConditions: [{ type: 'DisruptionTarget' }] }), RULE],
  ['a condition with the default status', onCondition({ type: 'DisruptionTarget' })],
  [
    'a malformed condition',
    onCondition({ type: 'a b', status: 'Yes' }),
    `${RULE}.onPodConditions[0].type`,
    `${RULE}.onPodConditions[0].status`,
  ],
  ['an unknown operator', exiting({ operator: 'Is' }), `${RULE}.onExitCodes.operator`],
  ['an unknown container', exiting({ containerName: 'other' }), `${RULE}.onExitCodes.containerName`],
  ['no codes', exiting({ values: [] }), `${RULE}.onExitCodes.values`],
  ['codes out of order', exiting({ values: [2, 1] }), `${RULE}.onExitCodes.values`],
  ['In 0', exiting({ values: [0] }), `${RULE}.onExitCodes.values`],
  ['NotIn 0', exiting({ operator: 'NotIn', values: [0] })],
  [
    '21 rules',
    of({ podFailurePolicy: { rules: Array(21).fill({ action: 'Count', onExitCodes }) } }),
    'spec.podFailurePolicy.rules',
  ],
  [
    'early replacement beside a policy',
    failing({}, { podReplacementPolicy: 'TerminatingOrFailed' }),
    'spec.podReplacementPolicy',
  ],
  ['early replacement alone', of({ podReplacementPolicy: 'TerminatingOrFailed' })],
]);

const succeeding = (...rules: object[]) => indexed({ successPolicy: { rules } });

describeRule('invalid-success-policy', [
  ['no rules', succeeding(), 'spec.successPolicy.rules'],
  ['an empty rule', succeeding({}), 'spec.successPolicy.rules[0]'],
  ...['2,1', '0-2,2', '1-1', 'a', '4'].map(
    (succeededIndexes) =>
      [succeededIndexes, succeeding({ succeededIndexes }), 'spec.successPolicy.rules[0].succeededIndexes'] as const,
  ),
  ['all of some indexes', succeeding({ succeededIndexes: '0,2-3', succeededCount: 3 })],
  [
    'more than those',
    succeeding({ succeededIndexes: '0,2-3', succeededCount: 4 }),
    'spec.successPolicy.rules[0].succeededCount',
  ],
  ['more than completions', succeeding({ succeededCount: 5 }), 'spec.successPolicy.rules[0].succeededCount'],
]);

describeRule('invalid-cron-schedule', [
  ['a zone in the schedule', cronJob({ spec: { schedule: 'TZ=UTC 0 2 * * *' } }), 'spec.schedule'],
  ['a descriptor and a zone', cronJob({ spec: { schedule: '@daily', timeZone: 'Europe/Berlin' } })],
  ...['', 'Local', 'Europe/Atlantis'].map(
    (timeZone) => [`the zone "${timeZone}"`, cronJob({ spec: { timeZone } }), 'spec.timeZone'] as const,
  ),
  ['an unknown policy', cronJob({ spec: { concurrencyPolicy: 'Never' } }), 'spec.concurrencyPolicy'],
]);

const [MIN, SYNC] = ['kueue.x-k8s.io/job-min-parallelism', 'kueue.x-k8s.io/job-completions-equal-parallelism'];
const annotated = (annotations: object, spec = {}) =>
  job({ metadata: { annotations }, spec: { parallelism: 4, ...spec } });
const at = (key: string) => `metadata.annotations["${key}"]`;

describeRule('invalid-partial-admission', [
  ['one less than all', annotated({ [MIN]: '3' })],
  ...['0', '1.5', '4'].map((least) => [`a least of ${least}`, annotated({ [MIN]: least }), at(MIN)] as const),
  ['as many as completions', annotated({ [MIN]: '2' }, { completions: 2 }), at(MIN)],
  ['an elastic Job', annotated({ [MIN]: '2', 'kueue.x-k8s.io/elastic-job': 'true' }), at(MIN)],
  [
    'a CronJob',
    cronJob({ spec: { jobTemplate: { metadata: { annotations: { [MIN]: '1' } } } } }),
    `spec.jobTemplate.${at(MIN)}`,
  ],
  ['a namespace that Kueue leaves alone', job({ metadata: { namespace: 'kube-system', annotations: { [MIN]: '0' } } })],
  ['a word that is no boolean', annotated({ [SYNC]: 'yes' }), at(SYNC)],
  ['false on any Job', annotated({ [SYNC]: 'False' })],
  ['true with no indexes', annotated({ [SYNC]: 'true' }, { completions: 4 }), at(SYNC)],
  ['true with unequal numbers', annotated({ [SYNC]: 'true' }, { completionMode: 'Indexed', completions: 5 }), at(SYNC)],
  ['true with equal numbers', annotated({ [SYNC]: '1' }, { completionMode: 'Indexed', completions: 4 })],
]);
