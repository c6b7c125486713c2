import { HOSTNAME_LABEL as HOST } from '../../../src/scheduling/model/labels';
import { kueueObject, node, queue, QUEUED, rayCluster } from '../../../src/scheduling/rules/examples';
import { flavor } from '../../../src/scheduling/rules/kueue/examples';
import { asking } from '../../../src/scheduling/rules/topology/examples';
import { admit, flavorsOf, GPU, workers } from './support';

const ample = { cpu: 100, memory: '1Ti', [GPU]: 100 };
const platform = [
  kueueObject('Topology', 'hosts', { levels: [{ nodeLabel: HOST }] }),
  ...Object.entries({ small: '2', large: '8' }).flatMap(([pool, cpu]) => [
    flavor(pool, { nodeLabels: { pool }, topologyName: 'hosts' }),
    node(pool, { labels: { pool }, allocatable: { cpu, [GPU]: '8' } }),
  ]),
  ...queue({ small: ample, large: ample }),
];

const grouped = asking({ required: HOST, group: 'together' });
const cluster = (limits: Record<string, unknown>) =>
  rayCluster({
    metadata: QUEUED,
    head: { ...grouped, limits },
    workers: workers(3, { ...grouped, limits: { [GPU]: 1 } }),
  });

test('a group moves on to the next flavor when the first has no room', () => {
  expect(flavorsOf([...platform, cluster({ [GPU]: 1 })])).toBe('head:large workers:large');
});

test('unless its first member lacks the resource that Kueue looks its progress up under', () => {
  expect(admit([...platform, cluster({ memory: undefined })]).status).toBe('never');
});
