import fc from 'fast-check';
import { node, pool, rayCluster } from '../../src/scheduling/rules/examples';
import { errorRules } from '../support/findings';
import { holds } from '../support/property';

const TAINTS = ['gpu', 'spot'].map((key) => ({ key, effect: 'NoSchedule' }));
const tolerating = (taints: typeof TAINTS) => taints.map((taint) => ({ ...taint, operator: 'Exists' }));
const zone = fc.constantFrom('a', 'b');

const machines = fc.record({
  cpu: fc.integer({ min: 2, max: 12 }),
  gibibytes: fc.integer({ min: 4, max: 24 }),
  count: fc.integer({ min: 1, max: 3 }),
  taints: fc.subarray(TAINTS),
  zone,
  isListed: fc.boolean(),
});

const pods = fc.record({
  cpu: fc.integer({ min: 1, max: 5 }),
  gibibytes: fc.integer({ min: 1, max: 8 }),
  replicas: fc.integer({ min: 0, max: 4 }),
  tolerated: fc.subarray(TAINTS),
  zone: fc.option(zone, { nil: undefined }),
  hostNetwork: fc.boolean(),
});

type Value<A> = A extends fc.Arbitrary<infer T> ? T : never;

function errorsOn(inventory: Value<typeof machines>[], groups: Value<typeof pods>[]) {
  const nodes = inventory.flatMap(({ cpu, gibibytes, count, taints, zone, isListed }, index) => {
    const [labels, allocatable] = [
      { zone, pool: `p${index}` },
      { cpu: String(cpu), memory: `${gibibytes}Gi` },
    ];
    if (!isListed) return [pool(`p${index}`, { labels, allocatable, taints, maxNodes: count })];
    return Array.from({ length: count }, (_, twin) =>
      node(`n${index}-${twin}`, { labels, allocatable, spec: { taints } }),
    );
  });
  const workers = groups.map(({ cpu, gibibytes, replicas, tolerated, zone, hostNetwork }, index) => ({
    group: { groupName: `g${index}`, replicas },
    limits: { cpu: String(cpu), memory: `${gibibytes}Gi` },
    pod: { tolerations: tolerating(tolerated), nodeSelector: zone && { zone }, hostNetwork },
  }));
  return errorRules([...nodes, rayCluster({ workers })]);
}

/** Spread constraints are left out: a new, small domain really can make them unsatisfiable. */
const fitting = fc
  .tuple(fc.array(machines, { minLength: 1, maxLength: 4 }), fc.array(pods, { minLength: 1, maxLength: 3 }))
  .filter(([inventory, groups]) => errorsOn(inventory, groups).length === 0);

holds('more nodes never create an error', 60, fc.tuple(fitting, machines), ([[inventory, groups], more]) => {
  expect(errorsOn([...inventory, more], groups)).toEqual([]);
});

holds('larger nodes never create an error', 60, fc.tuple(fitting, fc.nat(3)), ([[inventory, groups], extra]) => {
  expect(
    errorsOn(
      inventory.map((each, index) => ({ ...each, cpu: each.cpu + extra, gibibytes: each.gibibytes + index })),
      groups,
    ),
  ).toEqual([]);
});

holds('a toleration never creates an error', 60, fc.tuple(fitting, fc.nat(2)), ([[inventory, groups], chosen]) => {
  expect(
    errorsOn(
      inventory,
      groups.map((each, index) => (index === chosen ? { ...each, tolerated: TAINTS } : each)),
    ),
  ).toEqual([]);
});
