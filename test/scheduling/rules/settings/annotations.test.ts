import { rayCluster } from '../../../../src/scheduling/rules/examples';
import { checked } from '../../../support/findings';

const withTypo = (rule: string, reason: string) =>
  checked([
    rayCluster({ spec: { rayVerison: '1' }, metadata: { annotations: { [`suppress.rayfit/${rule}`]: reason } } }),
  ]);
const rulesOf = (rule: string, reason: string) => withTypo(rule, reason).diagnostics.map((found) => found.rule);

test('a misspelt id is pointed out beside the error that it failed to suppress', () => {
  expect(withTypo('unknown-feild', 'a fork').diagnostics).toMatchObject([
    { rule: 'unknown-field' },
    { rule: 'unknown-suppressed-rule', help: 'did you mean `unknown-field`?' },
  ]);
});

test.each(['', ' ', 'true', 'False'])('%j is no reason', (reason) => {
  expect(rulesOf('unknown-field', reason)).toEqual(['unknown-field', 'suppression-without-reason']);
});

test("the id of a user's rule that is not loaded is left alone", () => {
  expect(rulesOf('acme.missing-owner', 'agreed')).toEqual(['unknown-field']);
});
