import { check } from '../../src/scheduling';
import { validOptions } from '../../src/scheduling/valid-options';

const rule = { id: 'acme.owner', severity: 'error', summary: 'S.', check: () => [] };

test.each<[unknown, string]>([
  [null, 'the options cannot be empty'],
  [{ kuberayVerison: '1.5' }, 'did you mean `kuberayVersion`?'],
  [{ kuberayVersion: '1.3' }, 'KubeRay `1.3` is not a supported target'],
  [{ featureGates: { RayCronjob: true } }, 'did you mean `RayCronJob`?'],
  [{ featureGates: { RayCronJob: 'false' } }, 'use `true` or `false`, without quotes'],
  [{ extendedResourceToleration: 1 }, '`extendedResourceToleration` cannot be `1`'],
  [{ rules: { 'unknown-feild': 'off' } }, 'did you mean `unknown-field`?'],
  [{ rules: { untolerated: 'off' } }, 'did you mean `untolerated-flavor-taint` or `untolerated-taint`?'],
  [{ rules: { constructor: 'off' } }, 'there is no rule `constructor`'],
  [{ rules: { 'unknown-field': 'warn' } }, 'use `error`, `warning` or `off`'],
  [{ suppressions: {} }, 'give a list'],
  [{ suppressions: [{ rule: 'unknown-field', reason: ' ' }] }, 'gives no reason'],
  [{ suppressions: [{ rule: 'unknown-field', reason: 'r', nmae: 'a' }] }, 'did you mean `name`?'],
  [{ suppressions: [{ rule: 'unknown-field', reason: 'r', name: null }] }, '`suppressions[0].name` cannot be empty'],
  [{ customRules: [{ ...rule, id: 'owner' }] }, 'a prefix, a dot and a name'],
  [{ customRules: [rule, rule] }, 'two rules have the id'],
  [{ customRules: [{ ...rule, check: undefined }] }, 'give a function'],
])('%j is refused', (options, message) => {
  expect(() => check([], options as never)).toThrow(message);
});

test('what YAML makes of an unquoted version and an empty key is understood', () => {
  expect(validOptions({ kuberayVersion: 1.5, rules: null })).toEqual({ kuberayVersion: '1.5' });
});
