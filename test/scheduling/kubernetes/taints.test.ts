import { blockingTaints, tolerates, tolerationFor } from '../../../src/scheduling/kubernetes/taints';

const taint = { key: 'gpu', value: '8', effect: 'NoSchedule' };

test.each([
  [{ key: 'gpu', value: '8' }, true],
  [{ key: 'gpu', operator: 'Exists' }, true],
  [{ operator: 'Exists' }, true],
  [{ key: 'gpu', operator: 'Gt', value: '4' }, true],
  [{ key: 'gpu', operator: 'Lt', value: '8' }, false],
  [{ key: 'gpu' }, false],
  [{ key: 'GPU', value: '8' }, false],
  [{ key: 'gpu', operator: 'Exists', effect: 'NoExecute' }, false],
])('%j tolerates gpu=8:NoSchedule: %s', (toleration, expected) => {
  expect(tolerates(toleration, taint)).toBe(expected);
});

test('NoSchedule and NoExecute block until tolerated, and PreferNoSchedule never does', () => {
  const evicting = { key: 'spot', effect: 'NoExecute' };
  const taints = [taint, evicting, { key: 'soft', effect: 'PreferNoSchedule' }];
  expect(blockingTaints(taints)).toEqual([taint, evicting]);
  expect(blockingTaints(taints, [taint, evicting].map(tolerationFor))).toEqual([]);
});
