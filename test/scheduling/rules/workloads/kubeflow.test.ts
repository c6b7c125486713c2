import {
  patching,
  replicatedJob,
  runtime,
  trainerJob,
  trainingJob,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { describeRule } from '../../../support/workloads';

describeRule('invalid-training-role', [
  ['PyTorch with no master', trainingJob('PyTorchJob', { Worker: { replicas: undefined } })],
  ['a role in lower case', trainingJob('PyTorchJob', { worker: {} }), 'spec.pytorchReplicaSpecs.worker'],
  [
    'a master with no count',
    trainingJob('PyTorchJob', { Master: { replicas: undefined } }),
    'spec.pytorchReplicaSpecs.Master.replicas',
  ],
  [
    'no PyTorch workers',
    trainingJob('PyTorchJob', { Master: {}, Worker: { replicas: 0 } }),
    'spec.pytorchReplicaSpecs.Worker.replicas',
  ],
  ['no XGBoost workers', trainingJob('XGBoostJob', { Master: {}, Worker: { replicas: 0 } })],
  [
    'two XGBoost masters',
    trainingJob('XGBoostJob', { Master: { replicas: 2 } }),
    'spec.xgbReplicaSpecs.Master.replicas',
  ],
  ['no XGBoost master', trainingJob('XGBoostJob', { Worker: {} }), 'spec.xgbReplicaSpecs'],
  ['a chief and a master', trainingJob('TFJob', { Chief: {}, Master: {} }), 'spec.tfReplicaSpecs.Master'],
  ['a role that Kueue does not count', trainingJob('TFJob', { Ps: {} }), '?spec.tfReplicaSpecs.Ps'],
]);

const CONTAINERS = 'spec.jaxReplicaSpecs.Worker.template.spec.containers';

describeRule('missing-training-container', [
  ['no template', trainingJob('JAXJob', { Worker: { template: undefined } }), CONTAINERS],
  [
    'no image',
    trainingJob('JAXJob', { Worker: {} }, { template: { container: { image: undefined } } }),
    `${CONTAINERS}[0].image`,
  ],
]);

describeRule('invalid-elastic-policy', [
  ['no workers', trainingJob('PyTorchJob', { Master: {} }, { spec: { elasticPolicy: {} } }), 'spec.elasticPolicy'],
  ['the older form alone', trainingJob('PyTorchJob', { Worker: {} }, { spec: { elasticPolicy: { nProcPerNode: 2 } } })],
]);

const step = (name: string, container: string) =>
  replicatedJob(name, {
    metadata: { labels: { 'trainer.kubeflow.org/trainjob-ancestor-step': name } },
    template: { container: { name: container } },
  });
const STEP_CONTAINERS = 'spec.template.spec.replicatedJobs[0].template.spec.template.spec.containers';

describeRule('invalid-training-runtime', [
  ['a trainer with no `node`', runtime([trainerJob({}, { name: 'trainer' })]), STEP_CONTAINERS],
  ['an initializer with no container of its name', runtime([step('model-initializer', 'node')]), STEP_CONTAINERS],
  ['replicas of any other job', runtime([replicatedJob('store', { fields: { replicas: 3 } })])],
  ['two frameworks', runtime(undefined, { mlPolicy: { jax: {} } }), 'spec.mlPolicy'],
]);

const using = (spec: Record<string, unknown>, own = runtime()) => [own, trainJob({ spec })];

describeRule('missing-training-runtime', [
  ['a runtime that may be installed', trainJob()],
  ['a name that is not among those in view', using({ runtimeRef: { name: 'troch' } }), '?spec.runtimeRef.name'],
  ['the wrong one of the two kinds', using({ runtimeRef: { kind: 'TrainingRuntime' } }), '?spec.runtimeRef.name'],
  ['another group', using({ runtimeRef: { apiGroup: 'kubeflow.org' } }), 'spec.runtimeRef.apiGroup'],
]);

const initializer = { dataset: { storageUri: 'hf://example' } };
const env = [{ name: 'PET_NNODES', value: '2' }];

describeRule('mismatched-training-runtime', [
  ['an initializer with no job', using({ initializer }), 'spec.initializer.dataset'],
  [
    'an initializer with its job',
    using({ initializer }, runtime([step('dataset-initializer', 'dataset-initializer'), trainerJob()])),
  ],
  ['a manager with no domain', using(patching('node', {}, 'team')), 'spec.runtimePatches[0].manager'],
  [
    "a patch of the trainer's environment",
    using(patching('node', { containers: [{ name: 'node', env }] })),
    'spec.runtimePatches[0].trainingRuntimeSpec.template.spec.replicatedJobs[0].template.spec.template.spec.containers[0].env',
  ],
  ["one of torch's variables", using({ trainer: { env } }), 'spec.trainer.env[0]'],
  ['the same without torch', using({ trainer: { env } }, runtime(undefined, { mlPolicy: { torch: undefined } }))],
]);
