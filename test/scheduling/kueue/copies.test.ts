import fc from 'fast-check';
import type { Workload } from '../../../src/scheduling/model/workload';
import { queuedCluster } from '../../../src/scheduling/rules/kueue/examples';
import { admit, assignmentsOf, cpuQueue, workers } from './support';

const onePod = queuedCluster({ workers: [] });
const counts = (...input: Parameters<typeof admit>) =>
  assignmentsOf(...input).map(({ podSet, flavors, count }) => [podSet.name, flavors[0], count]);

test('a million copies fill one flavor and then the next', () => {
  const objects = [...cpuQueue({ a: 600_000, b: 400_000 }), onePod];
  expect(counts(objects, () => ({ copies: 1_000_000 }))).toEqual([
    ['head', 'a', 600_000],
    ['head', 'b', 400_000],
  ]);
  expect(admit(objects, () => ({ copies: 1_000_001 })).status).toBe('never');
});

test('copies that finish take turns', () => {
  expect(counts([...cpuQueue({ a: 1 }), onePod], () => ({ copies: 5, finishes: true }))).toEqual([['head', 'a', 5]]);
});

test('with no copies nothing is refused', () => {
  expect(counts([...cpuQueue({ a: 1 }), onePod], () => ({ copies: 0 }))).toEqual([['head', 'a', 0]]);
  expect(admit([...cpuQueue({ a: 0 }), onePod], () => ({ copies: 0 })).status).toBe('unknown');
});

test('admitting copies in batches agrees with admitting each to what the others left', () => {
  const cpus = fc.integer({ min: 0, max: 14 });
  fc.assert(
    fc.property(cpus, cpus, cpus, fc.integer({ min: 1, max: 4 }), (a, b, c, size) => {
      const cluster = queuedCluster({ workers: workers(size) });
      const left: Record<string, number> = { a, b, c };
      let copies = 0;
      for (let one; (one = admit([...cpuQueue(left), cluster])).status === 'admitted'; copies++) {
        for (const { flavors, count } of one.assignments) left[flavors[0]!]! -= count;
      }
      const objects = [...cpuQueue({ a, b, c }), cluster];
      expect(admit(objects, () => ({ copies: copies + 1 })).status).toBe('never');
      if (copies === 0) return;
      for (const { flavors, count } of assignmentsOf(objects, () => ({ copies }))) left[flavors[0]!]! += count;
      expect(left).toEqual({ a, b, c });
    }),
    { numRuns: 25 },
  );
});

describe('partial admission', () => {
  const objects = [...cpuQueue({ a: 7 }), queuedCluster({ workers: workers(10) })];
  const downTo =
    (minCount: number) =>
    ({ queueing }: Workload) => ({
      queueing: { ...queueing!, podSets: [queueing!.podSets[0]!, { ...queueing!.podSets[1]!, minCount }] },
    });

  test.each([1, 6])('with a minimum of %d it takes as many as fit', (minCount) => {
    expect(counts(objects, downTo(minCount))[1]).toEqual(['workers', 'a', 6]);
  });

  test('it stops at the minimum', () => expect(admit(objects, downTo(7)).status).toBe('never'));

  test('it needs its gate', () => {
    expect(admit(objects, downTo(1), { featureGates: { PartialAdmission: false } }).status).toBe('never');
  });
});
