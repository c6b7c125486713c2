import { HOSTNAME_LABEL as HOST } from '../../../../src/scheduling/model/labels';
import {
  type GroupParts,
  node,
  pool,
  QUEUED,
  rayCluster,
  type TemplateParts,
} from '../../../../src/scheduling/rules/examples';
import { asking, RACK, topologyQueue } from '../../../../src/scheduling/rules/topology/examples';
import { job, leaderWorkerSet } from '../../../../src/scheduling/rules/workloads/examples';
import { checked, findingsOf } from '../../../support/findings';
import { describeRule } from '../../../support/workloads';

const RULE = 'unusable-topology-domain';
const TAINTED = { taints: [{ key: 'busy', effect: 'NoSchedule' }] };
const TOLERANT = { tolerations: [{ key: 'busy', operator: 'Exists' }] };

const host = (name: string, rack: string, cpu: number, spec = {}) =>
  node(name, { labels: { pool: 'fabric', [RACK]: rack }, allocatable: { cpu: String(cpu) }, spec });
const pods = (parallelism: number, cpu: number, parts: TemplateParts = {}) =>
  job({
    metadata: QUEUED,
    spec: { parallelism },
    template: { ...asking({ required: RACK }), limits: { cpu }, ...parts },
  });

/** Kueue takes the first rack, which is the tighter one. */
const racks = (spec = {}) => [
  host('a', 'r1', 4, spec),
  host('b', 'r1', 4),
  host('c', 'r2', 32),
  ...topologyQueue([RACK]),
];

const grouped = asking({ required: RACK, group: 'together' });
const led = (pod: GroupParts['pod']) => [
  host('a', 'r1', 4, TAINTED),
  host('b', 'r2', 1),
  ...topologyQueue(),
  rayCluster({
    metadata: QUEUED,
    head: { ...grouped, pod },
    workers: { ...grouped, group: { replicas: 2 }, pod: TOLERANT },
  }),
];

const tolerantOfFaults = (requests: object) => [
  host('a', 'r1', 2),
  host('b', 'r1', 8),
  ...topologyQueue(),
  rayCluster({
    metadata: QUEUED,
    cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } },
    head: { limits: { cpu: 4 }, container: { resources: { requests } } },
  }),
];

const twoPools = [
  pool('a', { labels: { pool: 'fabric', [RACK]: 'r1' } }),
  pool('b', { labels: { pool: 'fabric', [RACK]: 'r2' }, maxNodes: 4 }),
  ...topologyQueue([RACK]),
];

describeRule(RULE, [
  ['pods that fit the nodes of their rack', [...racks(), pods(4, 2)]],
  ['a pod larger than each node', [...racks(), pods(1, 5)], 'spec.template'],
  ['pods that fit only the sum', [...racks(), pods(3, 2.5)], 'spec.template'],
  ['a taint in the rack', [...racks(TAINTED), pods(2, 4)], 'spec.template'],
  ['a taint that is tolerated', [...racks(TAINTED), pods(2, 4, { pod: TOLERANT })]],
  [
    'a selector for another rack',
    [...racks(), pods(1, 1, { pod: { nodeSelector: { [RACK]: 'r2' } } })],
    'spec.template',
  ],
  [
    'pods that no node could take, which have a rule of their own',
    [...racks(), pods(1, 1, { pod: { nodeSelector: { disk: 'ssd' } } })],
  ],
  [
    'pod sets that fit the rack one by one',
    [
      ...racks(),
      rayCluster({
        metadata: QUEUED,
        head: { limits: { cpu: 2 } },
        workers: { group: { replicas: 2 }, limits: { cpu: 3 } },
      }),
    ],
    'spec.workerGroupSpecs[0].template',
  ],
  [
    'replicas that fit the rack one by one',
    [
      ...racks(),
      leaderWorkerSet({
        metadata: QUEUED,
        spec: { replicas: 3 },
        group: { size: 1 },
        template: { limits: { cpu: 2.5 } },
      }),
    ],
    'spec.leaderWorkerTemplate.workerTemplate',
  ],
  ["a leader on its workers' tainted host", led({}), 'spec.headGroupSpec.template'],
  ['a leader that tolerates it', led(TOLERANT)],
  ['a head of which Kueue counts only its floor', tolerantOfFaults({}), 'spec.headGroupSpec.template'],
  ['one that states its requests', tolerantOfFaults({ cpu: 4, memory: '4Gi' })],
  ['a domain that is a guess', [...twoPools, pods(3, 5)], '?spec.template'],
]);

test('the finding names the domain, and the nodes that turn the pods away', () => {
  expect(findingsOf(RULE, led({}))).toMatchObject([
    {
      message: `Kueue pins 1 pod of \`head\` to \`${HOST}\` \`a\`, whose nodes cannot take that`,
      notes: expect.arrayContaining(['`head` does not tolerate the taints of node `a`']),
    },
  ]);
});

test('a guess leaves the verdict open', () => {
  expect(checked([...twoPools, pods(3, 5)]).workloads).toMatchObject([{ verdict: 'unknown' }]);
});
