import type { JobSpecSuccessPolicyRules } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { outside, tooMany } from './checks';
import { job } from './examples';
import { each, jobsOf } from './views';

export const invalidSuccessPolicy = defineRule({
  id: 'invalid-success-policy',
  severity: 'error',
  stage: 'object',
  summary: "A Job's `successPolicy` is malformed, or could never be met.",
  explanation: `A policy has 1 to 20 rules, each with \`succeededIndexes\`, \`succeededCount\` or both. Indexes are
written in rising order, as in \`0,2-4\`, and lie below \`completions\`. The count cannot exceed the indexes that it
is drawn from.`,
  example: () => {
    const objects = (succeededIndexes: string): object[] => [
      job({ spec: { completionMode: 'Indexed', completions: 4, successPolicy: { rules: [{ succeededIndexes }] } } }),
    ];
    return { bad: objects('1-4'), good: objects('0-3') };
  },
  check: each(jobsOf, function* (spec) {
    const { successPolicy, completionMode, completions } = spec.value;
    if (!successPolicy || completionMode !== 'Indexed' || completions === undefined) return;
    const rules = spec.get('successPolicy').get('rules');
    yield* fault(
      successPolicy.rules.length === 0 && rules,
      'the success policy has no rules',
      'add one, or remove the policy',
    );
    yield* tooMany(rules, 20);
    for (const rule of rules.items()) yield* ruleFaults(rule, completions);
  }),
});

function ruleFaults(rule: Field<JobSpecSuccessPolicyRules>, completions: number): Finding[] {
  const { succeededIndexes, succeededCount } = rule.value;
  if (succeededIndexes === undefined && succeededCount === undefined) {
    return fault(rule, 'the rule is empty', 'set `succeededIndexes` or `succeededCount`');
  }
  const indexes = succeededIndexes === undefined ? completions : countIndexes(succeededIndexes, completions);
  if (indexes !== undefined) return outside(rule.get('succeededCount'), 0, indexes);
  return fault(
    rule.get('succeededIndexes'),
    `\`${succeededIndexes}\` is not a rising list of indexes from 0 to ${completions - 1}`,
    'write it as in `0,2-4`',
  );
}

/** Undefined if the list is malformed. */
function countIndexes(list: string, completions: number): number | undefined {
  let [count, last] = [0, -1];
  for (const range of list === '' ? [] : list.split(',')) {
    const [, from, to] = /^\+?(\d+)(?:-\+?(\d+))?$/.exec(range) ?? [];
    const [start, end] = [Number(from), Number(to ?? from)];
    const isValid = start > last && end < completions && (to === undefined || start < end);
    if (!isValid) return undefined;
    [count, last] = [count + end - start + 1, end];
  }
  return count;
}
