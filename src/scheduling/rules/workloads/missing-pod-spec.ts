import { TRAINING_KINDS } from '../../readers/neighbours/frameworks';
import { defineRule } from '../rule';
import { job } from './examples';
import { jobSetsOf, jobsOf, replicatedJobsOf, servingTemplatesOf } from './views';

export const missingPodSpec = defineRule({
  id: 'missing-pod-spec',
  severity: 'error',
  stage: 'object',
  summary: 'A workload does not say what its pods are.',
  explanation: `The schema lets a template go without a \`spec\`, but no pod can be made from it. The usual cause is a
level of indentation that was lost.`,
  example: () => ({
    bad: [job({ spec: { template: { spec: undefined } } })],
    good: [job()],
  }),
  *check(scope) {
    const specs = [
      ...scope.all('LeaderWorkerSet', ...TRAINING_KINDS).map(({ root }) => root.at('spec')),
      ...jobSetsOf(scope)
        .flatMap(replicatedJobsOf)
        .map((replicated) => replicated.at('template', 'spec')),
      ...jobsOf(scope).map((spec) => spec.at('template', 'spec')),
      ...servingTemplatesOf(scope).map((template) => template.at('spec')),
    ];
    for (const at of specs.filter((spec) => !spec.present())) {
      yield {
        at,
        message: 'there is no `spec` to make pods from',
        help: 'add it, down to a pod template with `containers`',
      };
    }
  },
});
