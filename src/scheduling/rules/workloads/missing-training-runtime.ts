import { didYouMean } from '../../model/spelling';
import { RUNTIME_KINDS, runtimeKindOf, runtimeOf, TRAINER_GROUP } from '../../readers/neighbours/runtime';
import { defineRule } from '../rule';
import { notAmong } from './checks';
import { runtime, trainJob } from './examples';

export const missingTrainingRuntime = defineRule({
  id: 'missing-training-runtime',
  severity: 'error',
  stage: 'object',
  summary: 'A TrainJob refers to a runtime that does not exist.',
  explanation: `Trainer's webhook refuses a TrainJob until its runtime exists. \`runtimeRef.kind\` is
\`ClusterTrainingRuntime\` by default, and a \`TrainingRuntime\` must be in the TrainJob's namespace. Any other kind
is an error. Runtimes are often installed with Trainer, so a name that is not in view is a warning where other
runtimes are, and is not checked where none is.`,
  example: () => ({
    bad: [runtime(), trainJob({ spec: { runtimeRef: { kind: 'Runtime' } } })],
    good: [runtime(), trainJob()],
  }),
  *check(scope) {
    const declared = scope.all(...RUNTIME_KINDS);
    for (const job of scope.all('TrainJob').filter((candidate) => !runtimeOf(candidate, scope))) {
      const reference = job.root.get('spec').get('runtimeRef');
      const [kind, { name }] = [runtimeKindOf(job), reference.value];
      if (!kind) {
        yield* notAmong(reference.get('kind'), RUNTIME_KINDS);
        yield* notAmong(reference.get('apiGroup'), [TRAINER_GROUP]);
      } else if (declared.length > 0 && !scope.refused(kind).some((refused) => refused.name === name)) {
        const namesake = declared.find((other) => other.name === name);
        const help = namesake
          ? `the ${namesake.kind} of that name is of another kind or namespace: correct \`runtimeRef\`, or move it`
          : didYouMean(
              name,
              declared.map((other) => other.name),
            );
        yield {
          at: reference.get('name'),
          message: `no ${kind} \`${name}\` is in view`,
          help: help ?? 'add it, unless it is installed already',
          unproven: true,
        };
      }
    }
  },
});
