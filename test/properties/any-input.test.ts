import fc from 'fast-check';
import { check, type Report } from '../../src/scheduling';
import { object, pool, queue, QUEUED, kueueObject, rayCluster } from '../../src/scheduling/rules/examples';
import { asking, RACK, twoRacks } from '../../src/scheduling/rules/topology/examples';
import { checked, errorRules } from '../support/findings';
import { CORPUS, eachContainer, mutated } from '../support/mutations';
import { holds } from '../support/property';

holds('no rule throws on mutated objects, or changes them', 600, mutated(), ({ objects, options }) => {
  const before = JSON.stringify(objects);
  JSON.stringify(checked(objects, options));
  expect(JSON.stringify(objects)).toBe(before);
  expect(Object.keys(Object.prototype)).toEqual([]);
});

holds(
  'nor on arbitrary values',
  100,
  fc.array(fc.anything({ withBigInt: true, withNullPrototype: true })),
  (values) => {
    expect(checked(values).workloads).toEqual([]);
  },
);

function outcome({ workloads, diagnostics }: Report) {
  return {
    verdicts: workloads.map(({ object: { kind }, verdict }) => `${kind} ${verdict}`).sort(),
    errors: [...new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ rule }) => rule))].sort(),
  };
}

const shuffled = fc
  .constantFrom(...CORPUS.filter(({ objects }) => objects.length > 1))
  .chain((entry) =>
    fc.tuple(fc.constant(entry), fc.shuffledSubarray([...entry.objects], { minLength: entry.objects.length })),
  );

holds(
  'the verdict does not depend on the order of the documents',
  200,
  shuffled,
  ([{ objects, options }, reordered]) => {
    expect(outcome(checked(reordered, options))).toEqual(outcome(checked(objects, options)));
  },
);

const SECRET = 'hunter2-canary';

function plantSecrets(objects: any[]) {
  eachContainer(
    objects,
    (container) => container && (container.env = [...(container.env ?? []), { name: 'API_TOKEN', value: SECRET }]),
  );
  for (const group of objects.flatMap((each) => each?.spec?.headGroupSpec ?? [])) {
    group.rayStartParams = { ...group.rayStartParams, 'redis-password': `${SECRET} '${SECRET}` };
  }
  objects.push(object('v1', 'Secret', 'keys', { stringData: { token: SECRET } }));
}

test("no rule's example shows a secret in its report", () => {
  const leaking = CORPUS.flatMap(({ objects, options }) => {
    const planted = JSON.parse(JSON.stringify(objects));
    plantSecrets(planted);
    return check(planted, options).diagnostics.filter((diagnostic) => JSON.stringify(diagnostic).includes(SECRET));
  });
  expect(leaking).toEqual([]);
});

test.each([[1234567890], [[SECRET]], [{ [SECRET]: SECRET }]])(
  'a secret of the wrong type is not shown: %j',
  (value) => {
    const head = {
      container: { env: [{ name: 'API_TOKEN', value }] },
      group: { rayStartParams: { 'redis-password': value } },
    };
    const report = checked([rayCluster({ head })]);
    expect(report.diagnostics).toHaveLength(2);
    expect(JSON.stringify(report)).not.toMatch(/1234567890|canary/);
  },
);

describe('huge numbers are worked on as numbers', () => {
  const everyReplica = { group: { replicas: 2147483647 } };
  const platform = [kueueObject('ResourceFlavor', 'cpu'), ...queue({ cpu: { cpu: '1e999999', memory: '1e999999' } })];

  test.each([
    [
      'a million nodes',
      [pool('cpu', { maxNodes: 1e6 }), rayCluster({ workers: everyReplica })],
      ['insufficient-capacity'],
    ],
    ['no limit', [pool('cpu', { maxNodes: undefined }), rayCluster({ workers: everyReplica })], []],
    ['a vast quota', [...platform, rayCluster({ metadata: QUEUED, workers: everyReplica })], []],
    [
      'a vast pod',
      [pool('cpu'), rayCluster({ workers: { limits: { 'example.com/disk': '1e999999' } } })],
      ['oversized-pod'],
    ],
    [
      'a topology',
      [
        ...twoRacks(),
        rayCluster({
          metadata: QUEUED,
          workers: { ...everyReplica, limits: { cpu: '0', memory: '256Mi' }, ...asking({ preferred: RACK }) },
        }),
      ],
      ['no-room-in-topology'],
    ],
  ])('%s', (_, objects, rules) => {
    expect(errorRules(objects)).toEqual(rules);
  });
});
