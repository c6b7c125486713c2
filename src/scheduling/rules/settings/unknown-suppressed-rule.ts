import { didYouMean } from '../../model/spelling';
import { defineRule } from '../rule';
import { suppressing, suppressionAnnotations } from './annotations';

export const unknownSuppressedRule = defineRule({
  id: 'unknown-suppressed-rule',
  severity: 'warning',
  stage: 'schema',
  summary: 'A suppression annotation names a rule that does not exist.',
  explanation: `A \`suppress.rayfit/<rule>\` annotation with a misspelt id suppresses nothing. An id with a dot belongs to
a rule of your own, which this check may not have loaded, so it is reported only when it is close to one that is.`,
  example: () => ({
    bad: suppressing('unknown-feild', 'our fork of the operator has this field'),
    good: suppressing('unknown-field', 'our fork of the operator has this field'),
  }),
  *check(scope) {
    const { ruleIds } = scope.target;
    for (const { rule, at } of suppressionAnnotations(scope)) {
      if (ruleIds.includes(rule)) continue;
      const guess = didYouMean(rule, ruleIds);
      if (guess === undefined && rule.includes('.')) continue;
      const help = guess ?? 'remove the annotation, or take the id from `rayfit explain`';
      yield { at, message: `there is no rule \`${rule}\` to suppress`, help };
    }
  },
});
