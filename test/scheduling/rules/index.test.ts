import { RULES, RULES_BY_AREA } from '../../../src/scheduling/rules';
import { checked } from '../../support/findings';

test('rule ids are unique and kebab-case', () => {
  const ids = RULES.map(({ id }) => id);
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
  expect(ids.filter((id) => !/^[a-z][a-z0-9]*(-[a-z0-9]+)+$/.test(id))).toEqual([]);
});

for (const [area, rules] of Object.entries(RULES_BY_AREA)) {
  for (const { id, severity, example } of rules) {
    describe(`${area}: ${id}`, () => {
      const { bad, good, options } = example();
      const run = (objects: readonly object[]) =>
        checked(objects, { ...options, rules: { [id]: severity, ...options?.rules } }).diagnostics;

      test('its bad example gives its finding, and no other error', () => {
        const diagnostics = run(bad);
        expect(diagnostics).toContainEqual(expect.objectContaining({ rule: id, severity }));
        expect(diagnostics.filter((found) => found.rule !== id && found.severity === 'error')).toEqual([]);
      });

      test('its good example gives neither its finding nor an error', () => {
        expect(run(good).filter((found) => found.rule === id || found.severity === 'error')).toEqual([]);
      });
    });
  }
}
