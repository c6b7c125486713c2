import { check, type CustomRule, defineRule } from '../../src/scheduling';
import { object, rayCluster } from '../../src/scheduling/rules/examples';
import { findingsOf } from '../support/findings';

const ruleThat = (check: CustomRule['check']) => ({
  customRules: [defineRule({ id: 'acme.rule', severity: 'error', summary: 'S.', check })],
});
const always = ruleThat(() => [{ message: 'm', help: 'h' }]);

test('a rule sees objects of any kind, and not those that were refused', () => {
  const objects = [object('example.com/v1', 'Widget', 'w'), rayCluster({ spec: { headGroupSpec: 1 } }), null];
  expect(findingsOf('acme.rule', objects, always).map((found) => found.object.kind)).toEqual(['Widget']);
});

test('a rule sees the pods, and can point into them', () => {
  const options = ruleThat((_, { podSets, objects }) =>
    podSets.map(({ name, count, template, path }) => ({
      message: `${name} ${count} ${template.spec?.containers[0]?.name} ${objects.length}`,
      path: [...path, 'spec'],
      help: 'h',
    })),
  );
  expect(findingsOf('acme.rule', [rayCluster({ workers: { group: { replicas: 3 } } })], options)).toMatchObject([
    { message: 'head 1 ray 1', path: 'spec.headGroupSpec.template.spec' },
    { message: 'workers 3 ray 1', path: 'spec.workerGroupSpecs[0].template.spec' },
  ]);
});

test('it is configured and suppressed as a built-in rule is', () => {
  expect(findingsOf('acme.rule', [rayCluster()], { ...always, rules: { 'acme.rule': 'off' } })).toEqual([]);
  const annotated = rayCluster({ metadata: { annotations: { 'suppress.rayfit/acme.rule': 'agreed' } } });
  expect(check([annotated], always).suppressed).toMatchObject([{ rule: 'acme.rule', reason: 'agreed' }]);
});

test.each<[any, string]>([
  [() => [{ message: 'm' }], 'a finding needs `message` and `help`'],
  [async () => [], 'cannot be async'],
  [() => JSON.parse('{'), '(on RayCluster demo)'],
])('a rule that misbehaves is named in the report: %#', (misbehave, reason) => {
  const [failure] = check([rayCluster()], ruleThat(misbehave)).unchecked;
  expect(failure).toContain('`acme.rule`');
  expect(failure).toContain(reason);
});
