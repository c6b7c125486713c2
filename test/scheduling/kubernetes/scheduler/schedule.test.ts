// Whole checks of small random clusters, against a scheduler that tries every order of the pods and every node.
import fc from 'fast-check';
import { node, rayCluster } from '../../../../src/scheduling/rules/examples';
import { checked } from '../../../support/findings';

const HOST = 'kubernetes.io/hostname';
const GROUPS = ['a', 'b'];

const term = fc.record({ key: fc.constantFrom(HOST, 'zone'), of: fc.subarray(GROUPS, { minLength: 1 }) });
const sometimes = <T>(value: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), fc.constant(undefined), value);

const group = fc.record({
  count: fc.integer({ min: 1, max: 3 }),
  cpu: fc.integer({ min: 1, max: 3 }),
  tolerant: fc.boolean(),
  port: sometimes(fc.constantFrom(9000, 9001)),
  near: sometimes(term),
  apart: sometimes(term),
  spread: sometimes(fc.record({ term, minDomains: fc.constantFrom(1, 1, 3), honor: fc.boolean() })),
});
const machine = fc.record({
  cpu: fc.integer({ min: 2, max: 8 }),
  zone: fc.constantFrom('x', 'x', 'y', 'y', undefined),
  tainted: fc.constantFrom(false, false, false, true),
});
const worlds = fc.record({
  groups: fc.tuple(group, group),
  machines: fc.array(machine, { minLength: 2, maxLength: 4 }),
});

type World = typeof worlds extends fc.Arbitrary<infer T> ? T : never;
type Term = { key: string; of: string[] };

function manifests({ groups, machines }: World) {
  const termOf = ({ key, of }: Term) => ({
    topologyKey: key,
    labelSelector: { matchExpressions: [{ key: 'ray.io/group', operator: 'In', values: of }] },
  });
  const required = (own?: Term) => own && { requiredDuringSchedulingIgnoredDuringExecution: [termOf(own)] };
  const workers = groups.map(({ count, cpu, tolerant, port, near, apart, spread }, index) => ({
    group: { groupName: GROUPS[index], replicas: count },
    limits: { cpu },
    container: { ports: port && [{ containerPort: port, hostPort: port }] },
    pod: {
      nodeSelector: { role: 'worker' },
      tolerations: tolerant ? [{ operator: 'Exists' }] : [],
      affinity: { podAffinity: required(near), podAntiAffinity: required(apart) },
      topologySpreadConstraints: spread && [
        {
          ...termOf(spread.term),
          maxSkew: 1,
          minDomains: spread.minDomains,
          whenUnsatisfiable: 'DoNotSchedule',
          nodeTaintsPolicy: spread.honor ? 'Honor' : 'Ignore',
        },
      ],
    },
  }));
  const nodes = machines.map(({ cpu, zone, tainted }, index) =>
    node(`n${index}`, {
      labels: { role: 'worker', zone },
      allocatable: { cpu: String(cpu) },
      spec: { taints: tainted ? [{ key: 'reserved', effect: 'NoSchedule' }] : [] },
    }),
  );
  const head = { pod: { nodeSelector: { role: 'head' } } };
  return [node('head', { labels: { role: 'head' } }), ...nodes, rayCluster({ head, workers })];
}

function canSchedule({ groups, machines }: World) {
  type Placed = { group: number; at: number };
  const domain = (key: string, at: number) => (key === HOST ? `n${at}` : machines[at]!.zone);
  const matches = ({ of }: Term, group: number) => of.includes(GROUPS[group]!);
  const together = (key: string, a: number, b: number) =>
    domain(key, a) !== undefined && domain(key, a) === domain(key, b);

  const passes = ({ group, at }: Placed, placed: Placed[]) => {
    const { cpu, tolerant, port, near, apart, spread } = groups[group]!;
    const here = placed.filter((other) => other.at === at).map((other) => groups[other.group]!);
    const beside = (own: Term) => placed.some((other) => matches(own, other.group) && together(own.key, at, other.at));
    if (machines[at]!.tainted && !tolerant) return false;
    if (here.reduce((sum, other) => sum + other.cpu, cpu) > machines[at]!.cpu) return false;
    if (port && here.some((other) => other.port === port)) return false;
    if (apart && beside(apart)) return false;
    for (const other of placed) {
      const theirs = groups[other.group]!.apart;
      if (theirs && matches(theirs, group) && together(theirs.key, at, other.at)) return false;
    }
    if (near && !beside(near)) {
      const exists = placed.some((other) => matches(near, other.group) && domain(near.key, other.at) !== undefined);
      if (exists || !matches(near, group) || domain(near.key, at) === undefined) return false;
    }
    if (!spread) return true;
    const { key } = spread.term;
    const eligible = [...machines.keys()].filter(
      (n) => domain(key, n) && (!spread.honor || tolerant || !machines[n]!.tainted),
    );
    const counted = placed.filter((other) => matches(spread.term, other.group) && eligible.includes(other.at));
    const countAt = (n: number) => counted.filter((other) => together(key, n, other.at)).length;
    const least =
      new Set(eligible.map((n) => domain(key, n))).size < spread.minDomains ? 0 : Math.min(...eligible.map(countAt));
    return eligible.includes(at) && countAt(at) + Number(matches(spread.term, group)) - least <= 1;
  };

  const seen = new Set<string>();
  const extend = (placed: Placed[]): boolean => {
    const waiting = [0, 1].filter((group) => placed.filter((pod) => pod.group === group).length < groups[group]!.count);
    if (waiting.length === 0) return true;
    if (
      seen.size ===
      seen.add(
        placed
          .map(({ group, at }) => `${group}@${at}`)
          .sort()
          .join(),
      ).size
    )
      return false;
    return waiting.some((group) =>
      machines.some((_, at) => passes({ group, at }, placed) && extend([...placed, { group, at }])),
    );
  };
  return extend([]);
}

test('the verdict is that of trying everything, whatever the order of the documents', () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(worlds, fc.boolean(), (world, reversed) => {
      const objects = manifests(world);
      const { workloads, diagnostics } = checked(reversed ? objects.reverse() : objects);
      const verdict = canSchedule(world) ? 'fits' : 'never';
      verdicts.add(verdict);
      expect(workloads[0]).toMatchObject({ verdict, unchecked: [] });
      expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(verdict === 'never');
    }),
    { seed: 3, numRuns: 200 },
  );
  expect(verdicts.size).toBe(2);
});
