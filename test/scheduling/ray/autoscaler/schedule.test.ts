import type { RaySelector } from '../../../../src/scheduling/model/demands';
import { type Problem, schedule } from '../../../../src/scheduling/ray/autoscaler/schedule';

type Numbers = Record<string, number>;
const group = (name: string, resources: Numbers, { running = 0, ...type }: Record<string, any> = {}) => ({
  running,
  type: { name, min: 0, max: Infinity, labels: {}, resources: new Map(Object.entries(resources)), ...type },
});
const request = (count: number, amounts: Numbers, ...selectors: RaySelector[]) => ({
  count,
  amounts: new Map(Object.entries(amounts)),
  selectors,
});

function solve(groups: Problem['groups'], rest: Partial<Problem>) {
  const solution = schedule({ groups, gangs: [], requests: [], ...rest })!;
  return { ...Object.fromEntries(solution.launches), waiting: [...solution.unplaced.values()] };
}

test('a big full node beats a small one, which beats a big empty one', () => {
  const groups = [group('small', { CPU: 2 }), group('big', { CPU: 16 })];
  expect(solve(groups, { requests: [request(18, { CPU: 1 })] })).toEqual({ big: 1, small: 1, waiting: [] });
});

test('running nodes fill first, GPU nodes are started last, and the maximum holds', () => {
  const groups = [group('gpu', { CPU: 8, GPU: 1 }, { max: 1 }), group('cpu', { CPU: 2 }, { running: 1, max: 3 })];
  expect(solve(groups, { requests: [request(6, { CPU: 1 })] })).toEqual({ cpu: 2, waiting: [] });
  expect(solve(groups, { requests: [request(20, { CPU: 1 })] })).toEqual({ cpu: 2, gpu: 1, waiting: [6] });
});

test('identical groups take turns, unless one has priority', () => {
  const requests = [request(5, { CPU: 1 })];
  expect(solve([group('a', { CPU: 1 }), group('b', { CPU: 1 })], { requests })).toEqual({ a: 3, b: 2, waiting: [] });
  expect(solve([group('a', { CPU: 1 }), group('b', { CPU: 1 }, { priority: 1 })], { requests })).toEqual({
    b: 5,
    waiting: [],
  });
});

test('the main selector outranks a better fit by a fallback', () => {
  const groups = [group('snug', { CPU: 1 }), group('spot', { CPU: 64 }, { labels: { tier: 'spot' } })];
  expect(solve(groups, { requests: [request(1, { CPU: 1 }, { tier: 'spot' }, {})] })).toEqual({ spot: 1, waiting: [] });
});

test.each([
  ['PACK', { a: 2, waiting: [] }],
  ['SPREAD', { a: 2, waiting: [] }],
  ['STRICT_SPREAD', { a: 3, waiting: [] }],
  ['STRICT_PACK', { waiting: [1] }],
] as const)('three bundles under %s', (strategy, expected) => {
  expect(
    solve([group('a', { CPU: 2 })], { gangs: [{ strategy, count: 1, bundles: [request(3, { CPU: 1 })] }] }),
  ).toEqual(expected);
});

test("the autoscaler's floats lose what the raylet's steps do not", () => {
  const [groups, requests] = [[group('a', { CPU: 2 })], [request(20, { CPU: 0.1 })]];
  expect([solve(groups, { requests }), solve(groups, { requests, fixedPoint: true })]).toMatchObject([
    { a: 2 },
    { a: 1 },
  ]);
});

test('huge counts are worked out at once, or given up on', () => {
  const [groups, count] = [[group('a', { CPU: 8 })], 2 ** 31 - 1];
  expect(solve(groups, { requests: [request(count, { CPU: 1 })] })).toEqual({ a: 2 ** 28, waiting: [] });
  expect(
    schedule({ groups, requests: [], gangs: [{ strategy: 'PACK', count, bundles: [request(1, { CPU: 1 })] }] }),
  ).toBeUndefined();
});
