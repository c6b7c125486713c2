import { placeholder } from '../../../src/scheduling/model/unresolved';
import { kueueObject } from '../../../src/scheduling/rules/examples';
import { queuedCluster, resourceGroup, standardQueue } from '../../../src/scheduling/rules/kueue/examples';
import { errorRules } from '../../support/findings';
import { admit, assignmentsOf, cpuQueue, flavorsOf, workers } from './support';

type Entry = number | Record<string, number>;
const groups = (cpu: Entry, name = 'standard') => [resourceGroup(name, { cpu, memory: '1Ti' })];
const own = (cpu: Entry, cohortName = 'team') => standardQueue({ cohortName, resourceGroups: groups(cpu) });
const sibling = (cpu: Entry, spec = {}) =>
  kueueObject('ClusterQueue', 'other', {
    namespaceSelector: {},
    cohortName: 'team',
    resourceGroups: groups(cpu),
    ...spec,
  });
const cohort = (name: string, cpu: Entry, parentName?: string) =>
  kueueObject('Cohort', name, { parentName, resourceGroups: groups(cpu) });

test.each([
  ['its own quota', own(4), 4],
  ['a sibling', [...own(4), sibling(10)], 14],
  ['a quota of zero', [...own(0), sibling(10)], 10],
  ['a stopped sibling', [...own(4), sibling(10, { stopPolicy: 'Hold' })], 14],
  ['another cohort', [...own(4), sibling(10, { cohortName: 'far' })], 4],
  ['another flavor', [...own(4), sibling(0, { resourceGroups: groups(10, 'spot') })], 4],
  ['a borrowing limit', [...own({ nominalQuota: 4, borrowingLimit: 3 }), sibling(10)], 7],
  ['a borrowing limit of zero', [...own({ nominalQuota: 4, borrowingLimit: 0 }), sibling(10)], 4],
  ["a sibling's lending limit", [...own(4), sibling({ nominalQuota: 10, lendingLimit: 2 })], 6],
  ['its own lending limit', [...own({ nominalQuota: 4, lendingLimit: 1 }), sibling(10)], 14],
  ["the cohorts' quota", [...own(4), cohort('team', 2, 'all'), cohort('all', 10)], 16],
  [
    "a cohort's borrowing limit",
    [...own(4), cohort('team', { nominalQuota: 2, borrowingLimit: 1 }, 'all'), cohort('all', 10)],
    7,
  ],
  [
    'a cousin',
    [
      ...own(4),
      cohort('team', 0, 'all'),
      cohort('far', { nominalQuota: 1, lendingLimit: 5 }, 'all'),
      sibling(10, { cohortName: 'far' }),
    ],
    9,
  ],
  [
    'a v1beta1 sibling',
    [...own(4), { ...sibling(10, { cohortName: undefined, cohort: 'team' }), apiVersion: 'kueue.x-k8s.io/v1beta1' }],
    14,
  ],
])('the ceiling with %s', (_, setUp, cpus) => {
  const objects = [...setUp, queuedCluster({ workers: [] })];
  expect(assignmentsOf(objects)[0]!.ceiling!.pods).toBe(cpus);
  expect(assignmentsOf(objects.reverse())[0]!.ceiling!.pods).toBe(cpus);
});

test.each([
  ['MayStopSearch', 'a'],
  ['TryNextFlavor', 'b'],
])('whenCanBorrow: %s', (whenCanBorrow, expected) => {
  const lender = sibling(0, { resourceGroups: groups(10, 'a') });
  const setUp = cpuQueue({ a: 1, b: 4 }, { cohortName: 'team', flavorFungibility: { whenCanBorrow } });
  expect(flavorsOf([...setUp, lender, queuedCluster({ workers: workers(4) })])).toBe(`head:a workers:${expected}`);
});

test('the flavor that borrows least far up the tree is preferred', () => {
  const cohorts = [
    kueueObject('Cohort', 'all', { resourceGroups: groups(10, 'a') }),
    kueueObject('Cohort', 'team', { parentName: 'all', resourceGroups: groups(10, 'b') }),
  ];
  const setUp = cpuQueue(
    { a: 0, b: 0, c: 0 },
    { cohortName: 'team', flavorFungibility: { whenCanBorrow: 'TryNextFlavor' } },
  );
  expect(flavorsOf([...setUp, ...cohorts, queuedCluster()])).toBe('head:b workers:b');
});

describe('a lender that cannot be read', () => {
  const large = queuedCluster({ workers: workers(8) });

  test('a refused one gives its own error, and no other', () => {
    const objects = [...own(4), sibling({ nominalQuota: 10, lendingLimit: 11 }), large];
    expect(errorRules(objects)).toEqual(['lending-limit-above-quota']);
    expect(admit(objects).status).toBe('unknown');
  });

  test('a refused queue of another cohort changes nothing', () => {
    expect(admit([...own(4), sibling(-1, { cohortName: 'far' }), large]).status).toBe('never');
  });

  test('an unresolved cohort may be the same one', () => {
    expect(admit([...own(4), sibling(10, { cohortName: placeholder(1) }), large]).status).toBe('unknown');
  });
});
