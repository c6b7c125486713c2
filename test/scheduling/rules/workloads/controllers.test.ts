import { podTemplate, QUEUED } from '../../../../src/scheduling/rules/examples';
import {
  controller,
  cronJob,
  job,
  jobSet,
  leaderWorkerSet,
  replicatedJob,
  trainingJob,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { describeRule } from '../../../support/workloads';

type Spec = Record<string, unknown>;
const deployment = (spec: Spec) => controller('Deployment', { spec });
const statefulSet = (spec: Spec) => controller('StatefulSet', { spec });
const daemonSet = (spec: Spec) => controller('DaemonSet', { spec });
const ending = { pod: { restartPolicy: 'Never' } };

describeRule('unsupported-restart-policy', [
  [
    'OnFailure beside a failure policy',
    job({ spec: { podFailurePolicy: {} }, template: { pod: { restartPolicy: 'OnFailure' } } }),
    'spec.template.spec.restartPolicy',
  ],
  ["a JobSet's default", jobSet()],
  [
    'that default beside a failure policy',
    jobSet([replicatedJob('a', { spec: { podFailurePolicy: { rules: [] } } })]),
    'spec.replicatedJobs[0].template.spec.template.spec.restartPolicy',
  ],
  ['a Deployment that ends', controller('Deployment', { template: ending }), 'spec.template.spec.restartPolicy'],
  [
    'a DaemonSet with a deadline',
    controller('DaemonSet', { template: { pod: { activeDeadlineSeconds: 5 } } }),
    'spec.template.spec.activeDeadlineSeconds',
  ],
  [
    'workers that end',
    leaderWorkerSet({ template: ending }),
    'spec.leaderWorkerTemplate.workerTemplate.spec.restartPolicy',
  ],
  [
    'workers that are never made',
    leaderWorkerSet({ template: ending, group: { size: 1, leaderTemplate: podTemplate() } }),
  ],
  [
    "a role's unknown policy",
    trainingJob('JAXJob', { Worker: { restartPolicy: 'Once' } }),
    'spec.jaxReplicaSpecs.Worker.restartPolicy',
  ],
]);

describeRule('missing-pod-spec', [
  ['a replicated job', jobSet([{ name: 'a', template: {} }]), 'spec.replicatedJobs[0].template.spec'],
  ['a LeaderWorkerSet', { ...leaderWorkerSet(), spec: undefined }, 'spec'],
  ['a Deployment', deployment({ template: { spec: undefined } }), 'spec.template.spec'],
]);

const selector = { matchLabels: { app: 'demo' } };
const labelled = (labels: object) => ({ metadata: { labels } });

describeRule('invalid-controller-selector', [
  ['an empty selector', statefulSet({ selector: { matchLabels: undefined } }), 'spec.selector'],
  [
    'an expression that fails',
    daemonSet({ selector: { matchExpressions: [{ key: 'tier', operator: 'Exists' }] } }),
    'spec.selector',
  ],
  ['a Job with a selector', job({ spec: { selector }, template: labelled({ app: 'demo' }) }), 'spec.selector'],
  ['a manual selector', job({ spec: { selector, manualSelector: true }, template: labelled({ app: 'demo' }) })],
  ['a manual selector that is missing', job({ spec: { manualSelector: true } }), 'spec.selector'],
  [
    "another Job's name",
    job({ template: labelled({ 'job-name': 'other' }) }),
    'spec.template.metadata.labels.job-name',
  ],
  ['its own name', job({ template: labelled({ 'job-name': 'demo' }) })],
  [
    'an exported Job',
    job({
      metadata: { uid: '1' },
      spec: { selector: { matchLabels: { 'controller-uid': '1' } } },
      template: labelled({ 'controller-uid': '1' }),
    }),
  ],
  [
    'a CronJob with a selector',
    cronJob({ spec: { jobTemplate: { spec: { selector } } } }),
    'spec.jobTemplate.spec.selector',
  ],
]);

const backwards = [replicatedJob('a', { fields: { replicas: -1 } })];

describeRule('negative-count', [
  ['zero', deployment({ replicas: 0 })],
  ['replicas', deployment({ replicas: -1 }), 'spec.replicas'],
  ['an ordinal', statefulSet({ ordinals: { start: -1 } }), 'spec.ordinals.start'],
  ['a history limit', cronJob({ spec: { failedJobsHistoryLimit: -1 } }), 'spec.failedJobsHistoryLimit'],
  [
    'a partition',
    leaderWorkerSet({ spec: { rolloutStrategy: { rollingUpdateConfiguration: { partition: -1 } } } }),
    'spec.rolloutStrategy.rollingUpdateConfiguration.partition',
  ],
  ['Jobs that are not made', jobSet(backwards), '?spec.replicatedJobs[0].replicas'],
  ['the same in a queue', jobSet(backwards, { metadata: QUEUED }), 'spec.replicatedJobs[0].replicas'],
]);

const rolling = (rollingUpdateConfiguration: object, replicas = 3) =>
  leaderWorkerSet({ spec: { replicas, rolloutStrategy: { rollingUpdateConfiguration } } });
const UNAVAILABLE = 'spec.rolloutStrategy.rollingUpdateConfiguration.maxUnavailable';

describeRule('invalid-rollout', [
  ...[-1, '1', '101%', '33%'].map(
    (maxUnavailable) => [`${maxUnavailable} of three groups`, rolling({ maxUnavailable }), UNAVAILABLE] as const,
  ),
  ['34% of three groups', rolling({ maxUnavailable: '34%' })],
  ['a surge that rounds up', rolling({ maxUnavailable: 0, maxSurge: '1%' })],
  ['no groups', rolling({ maxUnavailable: 0 }, 0)],
  [
    'a stalled Deployment',
    deployment({ strategy: { rollingUpdate: { maxUnavailable: '0%', maxSurge: 0 } } }),
    'spec.strategy.rollingUpdate.maxUnavailable',
  ],
  ['a Deployment that triples', deployment({ strategy: { rollingUpdate: { maxUnavailable: 0, maxSurge: '200%' } } })],
  [
    'a rolling Recreate',
    deployment({ strategy: { type: 'Recreate', rollingUpdate: {} } }),
    'spec.strategy.rollingUpdate',
  ],
  ['an unknown type', statefulSet({ updateStrategy: { type: 'Recreate' } }), 'spec.updateStrategy.type'],
  ['readiness beyond the default deadline', deployment({ minReadySeconds: 600 }), 'spec.progressDeadlineSeconds'],
  [
    'a DaemonSet that surges too',
    daemonSet({ updateStrategy: { rollingUpdate: { maxSurge: 1 } } }),
    'spec.updateStrategy.rollingUpdate.maxSurge',
  ],
  ['a DaemonSet with unread settings', daemonSet({ updateStrategy: { type: 'OnDelete', rollingUpdate: {} } })],
]);

describeRule('invalid-stateful-set', [
  ['a Service name', statefulSet({ serviceName: 'a.b' }), 'spec.serviceName'],
  ['a management policy', statefulSet({ podManagementPolicy: 'Ordered' }), 'spec.podManagementPolicy'],
  [
    'a retention policy',
    statefulSet({ persistentVolumeClaimRetentionPolicy: { whenScaled: 'Keep' } }),
    'spec.persistentVolumeClaimRetentionPolicy.whenScaled',
  ],
  [
    "a LeaderWorkerSet's claim",
    leaderWorkerSet({
      group: { volumeClaimTemplates: [{ metadata: { name: 'data' }, spec: { accessModes: ['RWO'] } }] },
    }),
    'spec.leaderWorkerTemplate.volumeClaimTemplates[0].spec.accessModes[0]',
    'spec.leaderWorkerTemplate.volumeClaimTemplates[0].spec.resources.requests.storage',
  ],
]);

const long = (length: number, spec = {}) => ({ metadata: { name: 'a'.repeat(length) }, spec });

describeRule('invalid-workload-name', [
  ['a Job of 63', job(long(63))],
  ['a Job of 64', job(long(64)), 'metadata.name'],
  ['ten indexes after 61', job(long(61, { completionMode: 'Indexed', completions: 10 }))],
  ['eleven indexes after 61', job(long(61, { completionMode: 'Indexed', completions: 11 })), 'metadata.name'],
  ['a CronJob of 52', cronJob(long(52))],
  ['a CronJob of 53', cronJob(long(53)), 'metadata.name'],
  ['a StatefulSet of 52', controller('StatefulSet', long(52))],
  ['a StatefulSet of 53', controller('StatefulSet', long(53)), '?metadata.name'],
  ['a StatefulSet of 62', controller('StatefulSet', long(62)), 'metadata.name'],
  ['a LeaderWorkerSet of 50', leaderWorkerSet(long(50))],
  ['a LeaderWorkerSet of 51', leaderWorkerSet(long(51)), '?metadata.name'],
  ['a dot in a Kubeflow job', trainingJob('TFJob', { Worker: {} }, { metadata: { name: 'v1.2' } }), 'metadata.name'],
  ['Services of 63', trainingJob('JAXJob', { Worker: { replicas: 10 } }, long(54))],
  ['Services of 64', trainingJob('JAXJob', { Worker: { replicas: 11 } }, long(54)), 'metadata.name'],
  ['a TrainJob that starts with a digit', trainJob({ metadata: { name: '7b' } }), 'metadata.name'],
]);

describeRule('invalid-group-size', [
  ['a million groups', leaderWorkerSet({ spec: { replicas: 1_000_000 } })],
  ['2^31 pods in groups', leaderWorkerSet({ spec: { replicas: 2 ** 16 }, group: { size: 2 ** 15 } }), 'spec.replicas'],
  [
    '2^31 pods in Jobs',
    jobSet([replicatedJob('a', { fields: { replicas: 2 ** 16 }, spec: { parallelism: 2 ** 15, completions: 1 } })]),
    'spec.replicatedJobs[0].replicas',
  ],
]);

const divided = (size: number, subGroupSize?: number, subGroupPolicyType?: string) =>
  leaderWorkerSet({ group: { size, subGroupPolicy: { subGroupSize, subGroupPolicyType } } });
const SUBGROUP = 'spec.leaderWorkerTemplate.subGroupPolicy.subGroupSize';
const EXCLUSIVE = 'leaderworkerset.sigs.k8s.io/subgroup-exclusive-topology';

describeRule('invalid-subgroup', [
  ['a leader that is extra', divided(5, 2)],
  ['a leader that is left out', divided(5, 2, 'LeaderExcluded')],
  ['workers that do not divide', divided(4, 2, 'LeaderExcluded'), SUBGROUP],
  ['no size', divided(4), SUBGROUP],
  ['size 0', divided(4, 0), SUBGROUP],
  ['more than the group', divided(1, 2), SUBGROUP],
  [
    'exclusive placement with no policy',
    leaderWorkerSet({ metadata: { annotations: { [EXCLUSIVE]: 'rack' } } }),
    `metadata.annotations["${EXCLUSIVE}"]`,
  ],
]);

describeRule('nothing-to-queue', [
  ['an empty JobSet', jobSet([], { metadata: QUEUED }), 'metadata.labels["kueue.x-k8s.io/queue-name"]'],
  ['the same with no queue', jobSet([])],
  ['a TrainJob whose runtime is elsewhere', trainJob({ metadata: QUEUED })],
]);
