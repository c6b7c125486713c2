import { HOSTNAME_LABEL as HOST } from '../../../../src/scheduling/model/labels';
import { node, pool, QUEUED, rayCluster } from '../../../../src/scheduling/rules/examples';
import { asking, RACK, topologyQueue } from '../../../../src/scheduling/rules/topology/examples';
import { job, leaderWorkerSet } from '../../../../src/scheduling/rules/workloads/examples';
import { checked, errorsOf } from '../../../support/findings';

const BLOCK = 'example.com/block';

/** Hosts by rack, each with room for that many pods of one CPU. */
function hosts(racks: Record<string, Record<string, number>>) {
  return Object.entries(racks).flatMap(([rack, rooms]) =>
    Object.entries(rooms).map(([name, cpu]) =>
      node(name, { labels: { pool: 'fabric', [RACK]: rack }, allocatable: { cpu: String(cpu), memory: '1Ti' } }),
    ),
  );
}

/** A head that takes no CPU, and so leaves the hosts' room to the workers. */
const SLIGHT_HEAD = { limits: { cpu: '0' } };

function cluster(replicas: number, request: Parameters<typeof asking>[0], head: object = SLIGHT_HEAD) {
  return rayCluster({ metadata: QUEUED, head, workers: { group: { replicas }, ...asking(request) } });
}

function assignments(objects: object[], options = {}) {
  const { diagnostics, workloads } = checked(objects, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const byHost = workloads[0]!.podSets.map(({ name, domains }) => [
    name,
    Object.fromEntries(domains.map(({ values, count }) => [values.at(-1), count])),
  ]);
  return Object.fromEntries(byHost);
}

function refusal(objects: object[]) {
  const errors = errorsOf(objects);
  expect(errors.map(({ rule }) => rule)).toEqual(['no-room-in-topology']);
  return errors[0]!;
}

describe('one rack of uneven hosts', () => {
  const platform = [...hosts({ r1: { six: 6, five: 5, four: 4, three: 3, two: 2 } }), ...topologyQueue()];
  const pairs = { sliceLevel: HOST, sliceSize: '2' };

  test.each([
    ['best fit takes the largest, then the tightest', 12, { required: RACK, ...pairs }, { six: 6, four: 4, two: 2 }],
    ['slices alone take the smallest first', 12, pairs, { five: 4, four: 4, three: 2, two: 2 }],
    ['and the last host takes only the rest', 10, pairs, { five: 2, four: 4, three: 2, two: 2 }],
    ['unconstrained takes the tightest single host', 4, { unconstrained: 'true' }, { four: 4 }],
    ['or else the smallest first', 12, { unconstrained: 'true' }, { five: 3, four: 4, three: 3, two: 2 }],
  ])('%s', (_, count, request, expected) => {
    expect(assignments([...platform, cluster(count, request)]).workers).toEqual(expected);
  });

  test('odd room is wasted on slices', () => {
    expect(refusal([...platform, cluster(20, pairs)]).notes).toContain('they hold 18 of them');
  });

  test('without the mixed profile, unconstrained is best fit too', () => {
    const options = { featureGates: { TASProfileMixed: false } };
    const { workers } = assignments([...platform, cluster(12, { unconstrained: 'true' })], options);
    expect(workers).toEqual({ six: 6, five: 5, two: 1 });
  });
});

describe('three racks', () => {
  const platform = [...hosts({ r1: { a: 4, b: 4 }, r2: { c: 3, d: 2 }, r3: { e: 2 } }), ...topologyQueue()];

  test.each([
    [5, { required: RACK }, { c: 3, d: 2 }],
    [7, { required: RACK }, { a: 4, b: 3 }],
    [9, { preferred: RACK }, { a: 4, b: 4, e: 1 }],
    [3, { preferred: HOST }, { c: 3 }],
  ])('%i pods with %j', (count, request, expected) => {
    expect(assignments([...platform, cluster(count, request)]).workers).toEqual(expected);
  });

  test('a required level does not spill', () => {
    expect(refusal([...platform, cluster(9, { required: RACK })])).toMatchObject({
      message: 'no `example.com/rack` of flavor `fabric` has room for the 9 pods of `workers`',
      path: 'spec.workerGroupSpecs[0].replicas',
      notes: expect.arrayContaining(['the roomiest one holds 8 of them']),
    });
  });

  test.each([
    [4, { head: { c: 1 }, workers: { c: 2, d: 2 } }],
    [5, { head: { a: 1 }, workers: { a: 3, b: 2 } }],
  ])('a leader shares a rack with %i workers', (count, expected) => {
    const request = { required: RACK, group: 'together' };
    expect(assignments([...platform, cluster(count, request, asking(request))])).toEqual(expected);
  });

  test('the roomiest rack is the most that would fit', () => {
    const [, workers] = checked([...platform, cluster(2, { required: RACK })]).workloads[0]!.podSets;
    expect(workers).toMatchObject({ mostThatFit: 8, limitedBy: expect.stringContaining(RACK) });
  });

  test('the order of the nodes changes nothing', () => {
    const objects = [...platform, cluster(9, { preferred: RACK })];
    expect(assignments(objects.toReversed())).toEqual(assignments(objects));
  });
});

describe('layers', () => {
  const platform = [...hosts({ r1: { a: 3, b: 3 } }), ...topologyQueue()];
  const layers = (size: number) =>
    JSON.stringify([
      { topology: RACK, size: 6 },
      { topology: HOST, size },
    ]);

  test('each host offers whole inner slices only', () => {
    refusal([...platform, cluster(6, { layers: layers(2) })]);
    expect(assignments([...platform, cluster(6, { layers: layers(3) })]).workers).toEqual({ a: 3, b: 3 });
  });
});

describe('pod sets in order', () => {
  const platform = [...hosts({ r1: { small: 8, large: 10 } }), ...topologyQueue()];
  const withHead = (pod: Record<string, unknown>) =>
    rayCluster({
      metadata: QUEUED,
      head: { limits: { cpu: '2' }, pod },
      workers: { group: { replicas: 2 }, limits: { cpu: '8' } },
    });

  test('the head takes the tightest host, although the workers then lack room', () => {
    expect(refusal([...platform, withHead({})]).notes).toContain('Kueue has placed `head` first, and never moves them');
  });

  test('a selector on the head cures it', () => {
    expect(assignments([...platform, withHead({ nodeSelector: { [HOST]: 'large' } })])).toEqual({
      head: { large: 1 },
      workers: { large: 1, small: 1 },
    });
  });
});

describe('which nodes count', () => {
  const labels = { pool: 'fabric', [RACK]: 'r1' };
  const taints = [{ key: 'busy', effect: 'NoSchedule' }];
  const around = (other: object) => [node('a', { labels }), other, ...topologyQueue(), cluster(9, { required: RACK })];

  test.each([
    ['cordoned', node('b', { labels, spec: { unschedulable: true } })],
    ['no label for the level', node('b', { labels: { pool: 'fabric' } })],
    ['the taint `busy:NoSchedule`', node('b', { labels, spec: { taints } })],
    ['no `pods`', node('b', { labels, allocatable: { pods: undefined } })],
  ])('%s', (reason, other) => {
    expect(refusal(around(other)).notes).toContainEqual(expect.stringContaining(`node \`b\`: ${reason}`));
  });

  test('levels that stop short of hosts add their nodes up', () => {
    const objects = [
      ...hosts({ r1: { a: 4, b: 4 }, r2: { c: 3 } }),
      ...topologyQueue([RACK]),
      cluster(7, { required: RACK }),
    ];
    expect(assignments(objects).workers).toEqual({ r1: 7 });
  });
});

describe('pools', () => {
  const fabric = (sizes: number[], name = 'fabric') =>
    pool(name, {
      labels: { pool: 'fabric' },
      maxNodes: undefined,
      topology: [BLOCK, RACK, HOST].map((label, level) => ({ label, size: sizes[level] })),
    });
  const domains = (objects: object[]) => checked(objects).workloads[0]!.podSets[1]!.domains;

  test('a million hosts are numbered, not listed', () => {
    const objects = [fabric([100, 100, 100]), ...topologyQueue([BLOCK, RACK, HOST]), cluster(10, { required: RACK })];
    // The head is on the first host, so the second is filled first.
    expect(domains(objects)).toEqual([
      { pool: 'fabric', levels: [BLOCK, RACK, HOST], values: ['#1', '#1', '#1'], count: 2 },
      { pool: 'fabric', levels: [BLOCK, RACK, HOST], values: ['#1', '#1', '#2'], count: 8 },
    ]);
  });

  test('a Topology may skip one of the levels of a pool', () => {
    const platform = [fabric([2, 2, 1]), ...topologyQueue([RACK, HOST])];
    expect(domains([...platform, cluster(31, { preferred: RACK })])).toHaveLength(4);
    refusal([...platform, cluster(9, { required: RACK })]);
  });

  test('two pools might share a rack, so a refusal is no proof', () => {
    const objects = [fabric([1, 1, 1]), fabric([1, 1, 1], 'more'), ...topologyQueue(), cluster(9, { required: RACK })];
    expect(errorsOf(objects)).toEqual([]);
    expect(checked(objects).workloads[0]).toMatchObject({ verdict: 'unknown' });
  });

  test('pools that name their racks are judged', () => {
    const rack = (name: string) => pool(name, { labels: { pool: 'fabric', [RACK]: name }, maxNodes: 1 });
    const request = { required: RACK, group: 'together' };
    refusal([rack('r1'), rack('r2'), ...topologyQueue(), cluster(9, request, asking(request))]);
  });

  test('a level whose domains a pool does not size is not checked', () => {
    const zone = 'topology.kubernetes.io/zone';
    const [fit] = checked([pool('fabric'), ...topologyQueue([zone]), cluster(2, { required: zone })]).workloads;
    expect(fit).toMatchObject({ verdict: 'unknown', unchecked: [expect.stringContaining(`divide by \`${zone}\``)] });
  });
});

test('less than one slice, as partial admission may leave, still needs a flavor that has nodes', () => {
  const metadata = { ...QUEUED, annotations: { 'kueue.x-k8s.io/job-min-parallelism': '1' } };
  const sliced = job({ metadata, spec: { parallelism: 2 }, template: asking({ sliceLevel: HOST, sliceSize: '2' }) });
  expect(refusal([node('elsewhere'), ...topologyQueue(), sliced]).notes).toContain(
    'no node has the labels of flavor `fabric`',
  );
});

test('a comparison with no number fails the placement, though another term matches', () => {
  const nodeSelectorTerms = [
    { key: 'pool', operator: 'Exists' },
    { key: 'size', operator: 'Gt', values: ['big'] },
  ].map((each) => ({ matchExpressions: [each] }));
  const pod = { affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } } };
  const objects = [...hosts({ r1: { a: 8 } }), ...topologyQueue(), job({ metadata: QUEUED, template: { pod } })];
  expect(errorsOf(objects)).toMatchObject([{ rule: 'unmatched-flavor' }]);
});

test('when later replicas find no place, it is their number that is at fault', () => {
  const groups = leaderWorkerSet({ metadata: QUEUED, spec: { replicas: 3 }, template: asking({ required: RACK }) });
  expect(refusal([...hosts({ r1: { a: 7 }, r2: { b: 7 } }), ...topologyQueue(), groups])).toMatchObject({
    message: 'only 2 of the 3 replicas of `demo` can be placed in the topology',
    path: 'spec.replicas',
    help: 'lower it to 2, or add nodes',
  });
});
