import type { ReplicatedJob } from '../../../imports/types';
import type { TrainJob } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { NODE, runtimeOf } from '../../readers/neighbours/runtime';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { malformedManager, unknownJob } from './checks';
import { patching, runtime, trainJob } from './examples';

type Spec = Field<TrainJob['spec']>;

const TORCH_ENV = ['PET_NNODES', 'PET_NPROC_PER_NODE', 'PET_NODE_RANK', 'PET_MASTER_ADDR', 'PET_MASTER_PORT'];
const XGBOOST_ENV = ['DMLC_TRACKER_URI', 'DMLC_TRACKER_PORT', 'DMLC_TASK_ID', 'DMLC_NUM_WORKER'];
const CONFIGURED = [NODE, 'dataset-initializer', 'model-initializer'];

export const mismatchedTrainingRuntime = defineRule({
  id: 'mismatched-training-runtime',
  severity: 'error',
  stage: 'object',
  summary: 'A TrainJob sets something that its runtime does not have, or keeps for itself.',
  explanation: `Trainer's webhook refuses an initializer for which the runtime has no job, a patch for a job that it
lacks, a patch whose \`manager\` does not start with a domain, and a patch of the environment of the containers that
\`trainer\` and \`initializer\` configure. The variables that the framework's policy sets, such as \`PET_NNODES\`,
cannot be given in \`trainer.env\`.`,
  example: () => {
    const objects = (name: string): object[] => [
      runtime(),
      trainJob({ spec: patching(name, { nodeSelector: { pool: 'gpu' } }) }),
    ];
    return { bad: objects('workers'), good: objects('node') };
  },
  *check(scope) {
    for (const job of scope.all('TrainJob')) {
      const own = runtimeOf(job, scope)?.body.spec;
      if (!own) continue;
      const spec = job.root.get('spec');
      const jobs = own.template?.spec?.replicatedJobs ?? [];
      yield* initializerFaults(spec, jobs);
      yield* patchFaults(spec, jobs);
      const reserved = [...(own.mlPolicy?.torch ? TORCH_ENV : []), ...(own.mlPolicy?.xgboost ? XGBOOST_ENV : [])];
      for (const at of spec
        .get('trainer')
        .get('env')
        .items()
        .filter(({ value }) => reserved.includes(value.name))) {
        yield { at, message: `Trainer sets \`${at.value.name}\` itself`, help: 'remove it' };
      }
    }
  },
});

function* initializerFaults(spec: Spec, jobs: readonly ReplicatedJob[]): Iterable<Finding> {
  for (const key of ['dataset', 'model'] as const) {
    const expected = `${key}-initializer`;
    const pod = jobs.find(({ name }) => name === expected)?.template.spec?.template.spec;
    if ([...(pod?.containers ?? []), ...(pod?.initContainers ?? [])].some(({ name }) => name === expected)) continue;
    yield* fault(
      spec.get('initializer').get(key).present(),
      `the runtime has no job and container named \`${expected}\``,
      'use a runtime that has them, or remove the initializer',
    );
  }
}

function* patchFaults(spec: Spec, jobs: readonly ReplicatedJob[]): Iterable<Finding> {
  for (const patch of spec.get('runtimePatches').items()) {
    yield* malformedManager(patch.get('manager').holding(patch.value.manager ?? ''), 253);
    for (const patched of patch.get('trainingRuntimeSpec').get('template').get('spec').get('replicatedJobs').items()) {
      yield* unknownJob(
        patched.get('name'),
        jobs.map(({ name }) => name),
      );
      const containers = patched.get('template').get('spec').get('template').get('spec').get('containers').items();
      for (const container of containers.filter(({ value }) => CONFIGURED.includes(value.name) && value.env?.length)) {
        yield {
          at: container.get('env'),
          message: `a patch cannot set the environment of \`${container.value.name}\``,
          help: 'use the `env` of `trainer` or of the initializer',
        };
      }
    }
  }
}
