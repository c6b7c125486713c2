import { formatPath } from '../../../src/scheduling/model/field';
import { Manifest } from '../../../src/scheduling/model/manifest';

const body = { spec: { groups: [{ labels: { 'ray.io/group': 'a' } as Record<string, string> }] } };
const { root } = new Manifest(body, body);

test('a field knows its path', () => {
  const [group] = root.get('spec').get('groups').items();
  const [[, label]] = group!.get('labels').entries();
  expect([formatPath(label.path), label.value]).toEqual(['spec.groups[0].labels["ray.io/group"]', 'a']);
});

test('an absent field has a path too, and inherited keys are absent', () => {
  expect(root.at('spec', 'missing', 0).path).toEqual(['spec', 'missing', 0]);
  expect(root.at('spec', 'constructor').present()).toBeUndefined();
});

test('a field tells what was written apart from what an operator puts there', () => {
  const spec = root.get('spec').holding({ groups: [], added: 'value' });
  expect(spec.get('groups').written).toBe(body.spec.groups);
  expect(spec.get('added').written).toBeUndefined();
});
