import type { ReplicatedJob } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import { NODE, RUNTIME_KINDS, stepOf } from '../../readers/neighbours/runtime';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { runtime, trainerJob } from './examples';

const POLICIES = ['torch', 'mpi', 'jax', 'xgboost', 'flux'];
const STEPS = ['trainer', 'dataset-initializer', 'model-initializer'];

export const invalidTrainingRuntime = defineRule({
  id: 'invalid-training-runtime',
  severity: 'error',
  stage: 'object',
  summary: 'A Kubeflow Trainer runtime has a job or a policy that its webhook refuses.',
  explanation: `A job with the label \`trainer.kubeflow.org/trainjob-ancestor-step\` has \`replicas: 1\` and the
container that Trainer configures: \`node\` for the step \`trainer\`, and the step's own name for
\`dataset-initializer\` and \`model-initializer\`. The number of nodes is set by \`numNodes\`. \`mlPolicy\` names at
most one framework.`,
  example: () => ({
    bad: [runtime([trainerJob({ replicas: 4 })])],
    good: [runtime([trainerJob()], { mlPolicy: { numNodes: 4 } })],
  }),
  *check(scope) {
    for (const spec of scope.all(...RUNTIME_KINDS).map(({ root }) => root.get('spec'))) {
      const policies = POLICIES.filter((key) => spec.at('mlPolicy', key).present());
      yield* fault(
        policies.length > 1 && spec.get('mlPolicy'),
        `\`mlPolicy\` has ${listed(policies)}`,
        'keep one of them',
      );
      yield* spec.get('template').get('spec').get('replicatedJobs').items().flatMap(stepFaults);
    }
  },
});

function stepFaults(replicated: Field<ReplicatedJob>): Finding[] {
  const step = stepOf(replicated.value) ?? '';
  if (!STEPS.includes(step)) return [];
  const { name, replicas = 1 } = replicated.value;
  const expected = step === 'trainer' ? NODE : step;
  const containers = replicated.get('template').get('spec').get('template').get('spec').get('containers');
  return [
    ...fault(
      replicas !== 1 && replicated.get('replicas'),
      `the ${step} job \`${name}\` must have one replica, not ${replicas}`,
      'write `replicas: 1`; `numNodes` sets the number of nodes',
    ),
    ...fault(
      !containers.value?.some((container) => container.name === expected) && containers,
      `the ${step} job \`${name}\` has no container named \`${expected}\``,
      `name its main container \`${expected}\``,
    ),
  ];
}
