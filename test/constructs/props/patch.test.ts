import { applyPatches } from '../../../src/constructs/props/patch';

test('named lists merge, tolerations add, other lists are replaced and null removes', () => {
  const base: any = {
    containers: [{ name: 'a', image: 'x', args: ['1'], env: [{ name: 'A', value: '1' }] }],
    tolerations: [{ key: 'a' }],
    nodeSelector: { a: '1', b: '2' },
  };
  const before = JSON.stringify(base);
  const patch = {
    containers: [{ name: 'b' }, { name: 'a', args: ['2'], env: [{ name: 'A', valueFrom: {} }] }],
    tolerations: [{ key: 'b' }],
    nodeSelector: { a: null },
  };
  expect(applyPatches(base, patch)).toEqual({
    containers: [{ name: 'a', image: 'x', args: ['2'], env: [{ name: 'A', valueFrom: {} }] }, { name: 'b' }],
    tolerations: [{ key: 'a' }, { key: 'b' }],
    nodeSelector: { b: '2' },
  });
  expect(JSON.stringify(base)).toBe(before);
});
