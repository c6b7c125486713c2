import { defineRule } from '../rule';
import { notAmong, repeated } from './checks';
import { jobSet } from './examples';
import { each, jobSetsOf } from './views';

const NAME = /^[A-Za-z](?:[\w,:]{0,126}\w)?$/;
const REASONS = [
  'BackoffLimitExceeded',
  'DeadlineExceeded',
  'FailedIndexes',
  'MaxFailedIndexesExceeded',
  'PodFailurePolicy',
];

export const invalidFailureRule = defineRule({
  id: 'invalid-failure-rule',
  severity: 'error',
  stage: 'object',
  summary: "A rule of a JobSet's `failurePolicy` has a name or a reason that the webhook refuses.",
  explanation: `Names are distinct, have at most 128 letters, digits and \`_,:\`, start with a letter, and do not end
in \`,\` or \`:\`. A \`-\` is not allowed. \`onJobFailureReasons\` takes only the reasons that the Job controller
gives.`,
  example: () => {
    const objects = (name: string): object[] => [
      jobSet(undefined, { spec: { failurePolicy: { rules: [{ name, action: 'FailJobSet' }] } } }),
    ];
    return { bad: objects('fail-fast'), good: objects('failFast') };
  },
  check: each(jobSetsOf, function* (spec) {
    const rules = spec.get('failurePolicy').get('rules').items();
    const names = rules.map((rule, index) => rule.get('name').holding(rule.value.name || `failurePolicyRule${index}`));
    for (const at of names.filter(({ value }) => !NAME.test(value))) {
      yield {
        at,
        message: `\`${at.value}\` is not a valid name for a failure rule`,
        help: 'use up to 128 letters, digits and `_`, with a letter first',
      };
    }
    for (const at of repeated(names))
      yield { at, message: `two failure rules are named \`${at.value}\``, help: 'rename one' };
    for (const reason of rules.flatMap((rule) => rule.get('onJobFailureReasons').items()))
      yield* notAmong(reason, REASONS, 'a failure reason');
  }),
});
