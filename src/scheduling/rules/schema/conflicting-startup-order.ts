import { jobSet } from './examples';
import { defineCelRule } from './cel-rule';

export const conflictingStartupOrder = defineCelRule({
  id: 'conflicting-startup-order',
  summary: 'A JobSet orders its jobs both by `startupPolicy` and by `dependsOn`.',
  explanation:
    '`startupPolicyOrder: InOrder` and `dependsOn` are two ways to say which job starts first, and the API server ' +
    'refuses a JobSet that uses both. `dependsOn` is the newer, and can say all that `InOrder` can.',
  example: () => {
    const second = { dependsOn: [{ name: 'first', status: 'Ready' }] };
    return { bad: [jobSet({ startupPolicy: { startupPolicyOrder: 'InOrder' } }, second)], good: [jobSet({}, second)] };
  },
  kinds: ['JobSet'],
  *check(root) {
    const at = root.get('spec').get('startupPolicy').get('startupPolicyOrder');
    if (at.value !== 'InOrder') return;
    const jobs = root.get('spec').get('replicatedJobs');
    const dependent = jobs.items().find(({ value }) => value.dependsOn);
    if (dependent) {
      yield {
        at,
        message: '`startupPolicyOrder: InOrder` cannot be used with `dependsOn`',
        notes: [{ text: `\`${dependent.value.name}\` has \`dependsOn\``, at: dependent.get('dependsOn') }],
        help: 'remove `startupPolicy`, and give the whole order with `dependsOn`',
      };
    } else if (!jobs.value) {
      yield { at, message: '`startupPolicyOrder: InOrder` has no jobs to order', help: 'add `replicatedJobs`' };
    }
  },
});
