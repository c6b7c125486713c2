import {
  job,
  jobSet,
  replicatedJob,
  runtime,
  trainingJob,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { describeRule } from '../../../support/workloads';

type Spec = Record<string, unknown>;
const pair = { parallelism: 2, completions: 2 };
const set = (spec: Spec, name = 'demo', jobs: Spec = pair) =>
  jobSet([replicatedJob('a', { spec: jobs })], { spec, metadata: { name } });

describeRule('invalid-job-set-name', [
  ['pod names of 63', set({}, 'x'.repeat(51))],
  ['pod names of 64', set({}, 'x'.repeat(52)), 'spec.replicatedJobs[0].name'],
  ['host names of 63', set({}, 'x'.repeat(57), {})],
  ['host names of 64', set({}, 'x'.repeat(58), {}), 'spec.replicatedJobs[0].name'],
  ['Job names of 63', set({}, 'x'.repeat(59), { completionMode: 'NonIndexed' })],
  ['Job names of 64', set({}, 'x'.repeat(60), { completionMode: 'NonIndexed' }), 'spec.replicatedJobs[0].name'],
  ['a digit first', set({}, '7b'), 'metadata.name'],
  ['a subdomain with a dot', set({ network: { subdomain: 'a.b' } }), 'spec.network.subdomain'],
  ['a group name', jobSet([replicatedJob('a', { fields: { groupName: 'A' } })]), 'spec.replicatedJobs[0].groupName'],
  ["a TrainJob's JobSet", [runtime(), trainJob({ metadata: { name: 'x'.repeat(49) } })], 'metadata.name'],
]);

const waiting = (name: string, on: string) =>
  replicatedJob(name, { fields: { dependsOn: [{ name: on, status: 'Ready' }] } });

describeRule('invalid-job-dependency', [
  ['a later job', jobSet([waiting('a', 'b'), replicatedJob('b')]), 'spec.replicatedJobs[0].dependsOn[0].name'],
  ['itself', jobSet([replicatedJob('a'), waiting('b', 'b')]), 'spec.replicatedJobs[1].dependsOn[0].name'],
]);

const failing = (...rules: object[]) =>
  set({ failurePolicy: { rules: rules.map((rule) => ({ action: 'FailJobSet', ...rule })) } });
const RULES = 'spec.failurePolicy.rules';

describeRule('unknown-target-job', [
  ['a failure target', failing({ targetReplicatedJobs: ['a', 'b'] }), `${RULES}[0].targetReplicatedJobs[1]`],
]);

describeRule('invalid-failure-rule', [
  ['rules with no names', failing({}, { name: '' })],
  ['the edges of the form', failing({ name: 'a' }, { name: 'a,b:c_' }, { name: 'a'.repeat(128) })],
  ...['1a', 'a:', 'a'.repeat(129)].map((name) => [name.slice(0, 5), failing({ name }), `${RULES}[0].name`] as const),
  ['a repeated name', failing({ name: 'a' }, { name: 'a' }), `${RULES}[1].name`],
  [
    'an unknown reason',
    failing({ onJobFailureReasons: ['PodFailurePolicy', 'OOMKilled'] }),
    `${RULES}[0].onJobFailureReasons[1]`,
  ],
]);

const inPlace = (jobs: Spec) => set({ failurePolicy: { restartStrategy: 'InPlaceRestart' } }, 'demo', jobs);
const singly = (replicas: number) =>
  jobSet([replicatedJob('a', { fields: { replicas } })], {
    spec: { failurePolicy: { rules: [{ action: 'RestartJobAndIgnoreMaxRestarts' }] } },
  });

describeRule('unavailable-restart', [
  ['restarts in place', inPlace(pair), 'spec.failurePolicy.restartStrategy'],
  ['restarts of one Job', singly(1), `${RULES}[0].action`],
]);

describeRule(
  'unavailable-restart',
  [
    ['Jobs made for it', inPlace({ ...pair, backoffLimit: 2147483647, podReplacementPolicy: 'Failed' })],
    [
      'Jobs that are not',
      inPlace({}),
      ...['backoffLimit', 'podReplacementPolicy', 'completions'].map(
        (key) => `spec.replicatedJobs[0].template.spec.${key}`,
      ),
    ],
    ['1,024 Jobs', singly(1024)],
    ['one more', singly(1025), 'spec.replicatedJobs[0].replicas'],
  ],
  { featureGates: { InPlaceRestart: true, RestartJob: true } },
);

const coordinator = { replicatedJob: 'a' };

describeRule('invalid-coordinator', [
  ['an unknown job', set({ coordinator: { replicatedJob: 'b' } }), 'spec.coordinator.replicatedJob'],
  ['no completions', set({ coordinator }, 'demo', {}), 'spec.coordinator.replicatedJob'],
  [
    'no indexes',
    set({ coordinator }, 'demo', { ...pair, completionMode: 'NonIndexed' }),
    'spec.coordinator.replicatedJob',
  ],
  ['a Job beyond the last', set({ coordinator: { ...coordinator, jobIndex: 1 } }), 'spec.coordinator.jobIndex'],
  ['an address of 63', set({ coordinator }, 'x'.repeat(28))],
  ['an address of 65', set({ coordinator }, 'x'.repeat(29)), 'spec.coordinator'],
  ['a short subdomain', set({ coordinator, network: { subdomain: 'net' } }, 'x'.repeat(29))],
]);

function sharing(names: string[], pod = {}) {
  const container = { volumeMounts: [{ name: names[0], mountPath: '/data' }] };
  const volumeClaimPolicies = names.map((name) => ({ templates: [{ metadata: { name } }] }));
  return jobSet([replicatedJob('a', { template: { container, pod } })], { spec: { volumeClaimPolicies } });
}
const claim = (index: number) => `spec.volumeClaimPolicies[${index}].templates[0].metadata.name`;

describeRule('invalid-shared-claim', [
  ['a repeated name', sharing(['data', 'data']), claim(1)],
  ['a malformed name', sharing(['Data']), claim(0)],
  ['a claim name of 63', sharing(['x'.repeat(58)])],
  ['a claim name of 64', sharing(['x'.repeat(59)]), claim(0)],
  [
    'a volume of that name',
    sharing(['data'], { volumes: [{ name: 'data', emptyDir: {} }] }),
    'spec.replicatedJobs[0].template.spec.template.spec.volumes[0].name',
  ],
]);

const runPolicy = { managedBy: 'example.com/mine' };

describeRule('invalid-job-manager', [
  ['any domain on a Job', job({ spec: runPolicy })],
  ['64 characters on a JobSet', set({ managedBy: `example.com/${'x'.repeat(52)}` }), 'spec.managedBy'],
  ['a stranger on a TFJob', trainingJob('TFJob', { Worker: {} }, { spec: { runPolicy } }), 'spec.runPolicy.managedBy'],
]);
