import fc from 'fast-check';
import { mostThatFit, pack } from '../../../../src/scheduling/kubernetes/packing';
import { type Batch, type Problem, withCount } from '../../../../src/scheduling/kubernetes/packing/problem';
import { search } from '../../../../src/scheduling/kubernetes/packing/search';

const amount = (min: number, max: number) => fc.integer({ min, max }).map(BigInt);

const problems = fc
  .record({
    bins: fc.array(
      fc.record({ count: fc.integer({ min: 0, max: 2 }), capacity: fc.tuple(amount(4, 10), amount(4, 10)) }),
      { minLength: 1, maxLength: 3 },
    ),
    items: fc.array(
      fc.record({
        count: fc.integer({ min: 0, max: 3 }),
        size: fc.tuple(amount(1, 6), amount(0, 6)),
        allowed: fc.array(fc.constantFrom(true, true, true, false), { minLength: 3, maxLength: 3 }),
        side: fc.constantFrom(0, 0, 1, -1),
      }),
      { minLength: 1, maxLength: 4 },
    ),
  })
  .map(({ bins, items }): Problem => {
    const avoided = (side: number) => items.flatMap((other, index) => (other.side * side < 0 ? [index] : []));
    return { bins, items: items.map(({ side, ...item }) => ({ ...item, avoids: avoided(side) })) };
  });

function holds({ items, bins }: Problem, bin: number, pods: number[]) {
  const used = (dimension: number) => pods.reduce((sum, pod) => sum + items[pod]!.size[dimension]!, 0n);
  return (
    bins[bin]!.capacity.every((most, dimension) => used(dimension) <= most!) &&
    pods.every((pod) => items[pod]!.allowed[bin] && !items[pod]!.avoids.some((other) => pods.includes(other)))
  );
}

function bruteForce(problem: Problem) {
  const nodes = problem.bins.flatMap(({ count }, bin) =>
    Array.from({ length: count }, () => ({ bin, pods: [] as number[] })),
  );
  const pods = problem.items.flatMap(({ count }, item) => Array<number>(count).fill(item));
  const place = (next: number, from: number): boolean =>
    next === pods.length ||
    nodes.some((node, at) => {
      if (at < from) return false;
      node.pods.push(pods[next]!);
      const fits = holds(problem, node.bin, node.pods) && place(next + 1, pods[next + 1] === pods[next] ? at : 0);
      node.pods.pop();
      return fits;
    });
  return place(0, 0);
}

function expectSolution(problem: Problem, batches: readonly Batch[]) {
  const total = (of: (batch: Batch) => number) => batches.reduce((sum, batch) => sum + batch.count * of(batch), 0);
  problem.items.forEach(({ count }, item) => expect(total(({ held }) => held.get(item) ?? 0)).toBe(count));
  problem.bins.forEach(({ count }, at) => expect(total(({ bin }) => Number(bin === at))).toBeLessThanOrEqual(count));
  for (const { bin, held } of batches) {
    expect(
      holds(
        problem,
        bin,
        [...held].flatMap(([item, pods]) => Array<number>(pods).fill(item)),
      ),
    ).toBe(true);
  }
}

test.each([
  ['packing', (problem: Problem) => pack(problem)],
  ['the search alone', (problem: Problem) => search(problem, 1_000_000)],
])('%s agrees with brute force, and what it finds is a solution', (_, solve) => {
  const seen = new Set();
  fc.assert(
    fc.property(problems, (problem) => {
      const packing = solve(problem);
      seen.add(packing.status);
      expect(packing.status).toBe(bruteForce(problem) ? 'packed' : 'impossible');
      if (packing.status === 'packed') expectSolution(problem, packing.batches);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(seen.size).toBe(2);
});

test('one more than the most that fit never fits', () => {
  fc.assert(
    fc.property(problems, (problem) => {
      expect(bruteForce(withCount(problem, 0, mostThatFit(problem, 0) + 1))).toBe(false);
    }),
    { seed: 2, numRuns: 500 },
  );
});

const item = (count: number, ...size: bigint[]) => ({ count, size, allowed: [true], avoids: [] });

test('a huge count beside a small one is decided exactly', () => {
  const problem = (workers: number) => ({
    bins: [{ count: 1e6, capacity: [16n] }],
    items: [item(1, 3n), item(workers, 7n)],
  });
  expect(pack(problem(2e6)).status).toBe('impossible');
  expect(pack(problem(2e6 - 1)).status).toBe('packed');
  expect(mostThatFit(problem(1), 1)).toBe(2e6 - 1);
});

test('two huge counts that must share every node are placed', () => {
  const bins = [{ count: 1e6, capacity: [10n, 10n] }];
  expect(pack({ bins, items: [item(2e6, 3n, 1n), item(2e6, 1n, 3n)] }).status).toBe('packed');
});

test('endless nodes take any count', () => {
  const problem = { bins: [{ count: Infinity, capacity: [8n] }], items: [item(2147483647, 5n), item(2147483647, 4n)] };
  expect(pack(problem).status).toBe('packed');
  expect(search(problem, 10).status).toBe('packed');
  expect(mostThatFit(problem, 0)).toBe(Infinity);
});

test('a search that runs out of steps gives up, and does not call the problem impossible', () => {
  const problem = { bins: [{ count: 2, capacity: [10n] }], items: [item(2, 3n), item(2, 2n), item(2, 5n)] };
  expect(search(problem, 1).status).toBe('gave-up');
  expect(search(problem, 1000).status).toBe('packed');
});
