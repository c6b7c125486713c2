import { isReason } from '../../suppressions';
import { defineRule } from '../rule';
import { suppressing, suppressionAnnotations } from './annotations';

export const suppressionWithoutReason = defineRule({
  id: 'suppression-without-reason',
  severity: 'warning',
  stage: 'schema',
  summary: 'A suppression annotation gives no reason, so it has no effect.',
  explanation: `The value of a \`suppress.rayfit/<rule>\` annotation tells the next reader why the finding is acceptable,
and the report repeats it. An empty value, \`true\` or \`false\` is not a reason, and the finding is still reported.`,
  example: () => ({
    bad: suppressing('unknown-field', ''),
    good: suppressing('unknown-field', 'our fork of the operator has this field'),
  }),
  *check(scope) {
    for (const { rule, at } of suppressionAnnotations(scope)) {
      if (isReason(at.value)) continue;
      const message = `the suppression of \`${rule}\` gives no reason, so it has no effect`;
      yield { at, message, help: "make the annotation's value say why the finding is acceptable" };
    }
  },
});
