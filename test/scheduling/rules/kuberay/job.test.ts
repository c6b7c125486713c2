import { podTemplate, rayCronJob, rayJob } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, describeRule, on, SELECTED } from './support';

const job = (spec: Record<string, unknown>, cluster = {}) => rayJob({ spec, cluster });
const cron = (spec: Record<string, unknown>) => rayCronJob({ spec });
const SIDECAR = { submissionMode: 'SidecarMode' };
const submitterPodTemplate = podTemplate({ pod: { restartPolicy: 'OnFailure' }, container: { command: ['submit'] } });

describeRule('job-without-cluster', 'error', [
  ['neither field', job({ rayClusterSpec: undefined, clusterSelector: {} }), 'spec'],
  ['an empty name', job({ ...SELECTED, clusterSelector: { 'ray.io/cluster': '' } }), 'clusterSelector'],
  ['a template', cron({ jobTemplate: { rayClusterSpec: undefined } }), 'jobTemplate'],
]);
describeRule('unsuspendable-job', 'error', [
  ['a selector', job({ ...SELECTED, suspend: true, shutdownAfterJobFinishes: true }), 'suspend'],
]);
describeRule('invalid-job-limit', 'error', [
  ['negative retries', job({ backoffLimit: -1 }), 'backoffLimit'],
  ['a negative delay', cron({ jobTemplate: { ttlSecondsAfterFinished: -1 } }), 'ttlSecondsAfterFinished'],
]);
describeRule(
  'unsupported-job-retry',
  'error',
  [['a selector', job({ ...SELECTED, backoffLimit: 1 }), 'backoffLimit']],
  [['a selector on 1.5', job({ ...SELECTED, backoffLimit: 1 }), on('1.5')]],
);
describeRule('sidecar-mode-conflict', 'error', [
  ['a selector', job({ ...SELECTED, ...SIDECAR }), 'clusterSelector'],
  ['a template', job({ ...SIDECAR, submitterPodTemplate }), 'submitterPodTemplate'],
  ['an empty config', job({ ...SIDECAR, submitterConfig: {} }), 'submitterConfig'],
]);

const onSuccess = (policy?: string) => ({
  deletionStrategy: { onSuccess: { policy }, onFailure: { policy: 'DeleteSelf' } },
});
const rules = (...deletionRules: object[]) => ({
  shutdownAfterJobFinishes: undefined,
  deletionStrategy: { deletionRules },
});
const rule = (policy: string, ttlSeconds = 0, status: object = { jobStatus: 'FAILED' }) => ({
  policy,
  condition: { ...status, ttlSeconds },
});

describeRule(
  'conflicting-deletion-policy',
  'error',
  [
    ['no policy', job(onSuccess()), 'onSuccess'],
    ['DeleteNone with shutdown', job(onSuccess('DeleteNone')), 'onSuccess.policy'],
    ['a selected cluster', job({ ...SELECTED, ...onSuccess('DeleteCluster') }), 'onSuccess.policy'],
    ['selected workers', job({ ...SELECTED, ...rules(rule('DeleteWorkers')) }), '[0].policy'],
    ['autoscaled workers', job(rules(rule('DeleteWorkers')), AUTOSCALING), '[0].policy'],
  ],
  [['DeleteCluster with shutdown', job(onSuccess('DeleteCluster'), AUTOSCALING)]],
);

describeRule(
  'inconsistent-deletion-rules',
  'error',
  [
    ['a repeat', job(rules(rule('DeleteSelf'), rule('DeleteSelf', 5))), 'deletionRules[1]'],
    [
      'the job before its workers',
      job(rules(rule('DeleteSelf', 1), rule('DeleteWorkers', 5))),
      '[0].condition.ttlSeconds',
    ],
  ],
  [
    ['equal delays', job(rules(rule('DeleteSelf', 5), rule('DeleteCluster', 5)))],
    [
      'the two kinds of failure',
      job(rules(rule('DeleteSelf'), rule('DeleteCluster', 5, { jobDeploymentStatus: 'Failed' }))),
    ],
  ],
);

describeRule(
  'invalid-submitter-job',
  'error',
  [
    ['no container', job({ submitterPodTemplate: {} }), 'containers'],
    [
      'a restarting pod',
      job({ ...SELECTED, submitterPodTemplate: podTemplate({ pod: { restartPolicy: 'Always' } }) }),
      'restartPolicy',
    ],
    ['negative retries', job({ submitterConfig: { backoffLimit: -1 } }), 'submitterConfig.backoffLimit'],
  ],
  [['a template that is not used', job({ submissionMode: 'HTTPMode', submitterPodTemplate: podTemplate() })]],
);

describeRule(
  'invalid-ray-schedule',
  'error',
  [
    ['a prefix', cron({ schedule: 'TZ=UTC 0 2 * * *' }), 'schedule'],
    ['an unknown zone', cron({ timeZone: 'Europe/Berln' }), 'timeZone'],
  ],
  [['a prefix on 1.6', cron({ schedule: 'CRON_TZ=UTC 0 2 * * *' }), on('1.6')]],
);

describeRule(
  'ignored-job-field',
  'warning',
  [
    ['a shutdown', job({ ...SELECTED, shutdownAfterJobFinishes: true }), 'shutdownAfterJobFinishes'],
    ['a strategy', job({ ...SELECTED, ...onSuccess('DeleteSelf') }), 'deletionStrategy'],
    ['a submitter', job({ submissionMode: 'HTTPMode', submitterPodTemplate }), 'submitterPodTemplate'],
    ['an entrypoint', job({ submissionMode: 'InteractiveMode' }), 'entrypoint'],
  ],
  [['a plain selector', job(SELECTED)]],
);

describeRule(
  'missing-entrypoint',
  'warning',
  [['a blank', job({ entrypoint: ' ' }), 'entrypoint']],
  [
    ['InteractiveMode', job({ entrypoint: undefined, submissionMode: 'InteractiveMode' })],
    ["the submitter's own command", job({ entrypoint: undefined, submitterPodTemplate })],
  ],
);
describeRule('invalid-entrypoint-resources', 'warning', [
  ['a string', job({ entrypointResources: '{"a": "1"}' }), 'entrypointResources'],
]);
describeRule(
  'disabled-cron-controller',
  'warning',
  [['the default', cron({}), 'kind']],
  [['the gate', cron({}), { featureGates: { RayCronJob: true } }]],
);

describeRule(
  'invalid-runtime-env',
  'error',
  [
    ['broken YAML', job({ runtimeEnvYAML: 'pip: [torch' }), 'runtimeEnvYAML'],
    ['a plain value', cron({ jobTemplate: { runtimeEnvYAML: 'torch' } }), 'runtimeEnvYAML'],
  ],
  [
    ['only a comment', job({ runtimeEnvYAML: '# none' })],
    ['a repeated key', job({ runtimeEnvYAML: 'a: 1\na: 2' })],
  ],
);

const synced = (key: string) =>
  rayJob({ metadata: { annotations: { [key]: 'Sync' } }, spec: rules(rule('DeleteSelf')) });
describeRule(
  'endlessly-rerun-job',
  'warning',
  [['a job under Flux', synced('kustomize.toolkit.fluxcd.io/ssa'), '[0].policy']],
  [
    ['a hook', synced('argocd.argoproj.io/hook')],
    ['a job that nothing syncs', synced('team')],
  ],
);
