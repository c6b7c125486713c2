// Topology-aware scheduling, mostly with quota to spare.
import { HOSTNAME_LABEL } from '../../../src/scheduling/model/labels';
import { TOPOLOGY_ANNOTATIONS as KEYS } from '../../../src/scheduling/model/topology';
import { kueueObject, node, pool, type TemplateParts } from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';
import { type PodSetInput, podSets, type Scenario } from './queues';

const GPU = 'nvidia.com/gpu';
const TAINT = { key: 'spot', effect: 'NoSchedule' };
const TOLERATIONS = [{ key: TAINT.key, operator: 'Exists' }];
const SLOW = { key: 'disk', operator: 'DoesNotExist' };
const MALFORMED = { key: 'size', operator: 'Gt', values: ['big'] };

/** An affinity for the nodes that meet any one of these. */
function requiring(requirements: readonly object[]): object {
  const nodeSelectorTerms = requirements.map((each) => ({ matchExpressions: [each] }));
  return { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } };
}

function levelsOf(dice: Dice): string[] {
  return [
    ...dice.pick(
      ['block', 'rack', HOSTNAME_LABEL],
      ['block', 'rack', HOSTNAME_LABEL],
      ['rack', HOSTNAME_LABEL],
      ['block', 'rack'],
      [HOSTNAME_LABEL],
    ),
  ];
}

/** A flavor with the topology, for the nodes that have these labels. */
function flavor(name: string, nodeLabels: object, tolerations?: object[]): object {
  return kueueObject('ResourceFlavor', name, { nodeLabels, tolerations, topologyName: 'fabric' });
}

/** At times the queue also has a flavor with no topology, or takes GPUs or `pods` from a resource group of their own. */
function queueObjects(dice: Dice, levels: readonly string[], names: readonly string[]): object[] {
  const group = (coveredResources: string[], flavors: readonly string[]): object => {
    const quota = (name: string): object => ({
      name,
      nominalQuota: name === 'cpu' ? dice.mostly(['1k'], ['8']) : '1T',
    });
    return { coveredResources, flavors: flavors.map((name) => ({ name, resources: coveredResources.map(quota) })) };
  };
  const all = ['cpu', 'memory', GPU];
  const resourceGroups = dice.chance(75)
    ? [group(all, names)]
    : dice.pick(
        [group(all, dice.shuffled([...names, 'plain']))],
        [group(all, dice.shuffled([...names, 'plain']))],
        [group([...all, 'pods'], names)],
        [group(all, names), group(['pods'], ['plain'])],
        [group(['cpu', 'memory'], names), group([GPU], [dice.pick('plain', 'spare')])],
      );
  return [
    kueueObject('Topology', 'fabric', { levels: levels.map((nodeLabel) => ({ nodeLabel })) }),
    kueueObject('ResourceFlavor', 'plain'),
    flavor('spare', { pool: 'spare' }),
    kueueObject('ClusterQueue', 'main', { namespaceSelector: {}, resourceGroups }),
  ];
}

function slices(dice: Dice, levels: readonly string[], count: number): Record<string, string> {
  const divisorOf = (whole: number): number =>
    dice.mostly(
      [1, 2, 2, 3, 4, 6].filter((size) => whole % size === 0),
      [2],
    );
  const size = divisorOf(count);
  if (dice.chance(60)) return { [KEYS.sliceLevel]: dice.pick(...levels), [KEYS.sliceSize]: String(size) };
  let last = size;
  const used = levels.filter((_, index) => index === levels.length - 1 || dice.chance(75));
  return {
    [KEYS.layers]: JSON.stringify(
      used.map((topology, index) => ({ topology, size: (last = index === 0 ? size : divisorOf(last)) })),
    ),
  };
}

function annotations(dice: Dice, levels: readonly string[], count: number): Record<string, string> {
  const index = dice.int(0, levels.length - 1);
  const level = dice.maybe(2, 'zone', 'a rack') ?? levels[index] ?? '';
  const [required, preferred] = [{ [KEYS.required]: level }, { [KEYS.preferred]: level }];
  const mode = dice.pick<Record<string, string>[]>(
    required,
    required,
    preferred,
    preferred,
    { [KEYS.unconstrained]: dice.mostly(['true'], ['false', 'yes']) },
    {},
  );
  return {
    ...mode,
    ...dice.maybe(count > 1 ? 40 : 3, slices(dice, dice.mostly([levels.slice(index)], [levels]), count)),
  };
}

function workload(dice: Dice, levels: readonly string[], pod: () => TemplateParts['pod']): PodSetInput[] {
  const all = podSets(dice, dice.pick(4, 12), (count) => ({
    metadata: { annotations: annotations(dice, levels, count) },
    limits: {
      cpu: dice.pick('500m', '1', '1', '2', '3'),
      memory: dice.pick('1Gi', '1Gi', '8Gi'),
      [GPU]: dice.maybe(25, '1', '2'),
    },
    container: dice.maybe(3, { resources: undefined }),
    pod: pod(),
  }));
  if (all.length < 2 || dice.chance(60)) return all;
  const grouped = {
    annotations: { [dice.pick(KEYS.required, KEYS.preferred)]: dice.pick(...levels), [KEYS.group]: 'together' },
  };
  // Either may be the leader, and the two need not be neighbours.
  const singles = all.flatMap(({ count }, index) => (count === 1 ? index : []));
  const leader = dice.pick(...singles);
  const partner = (leader + dice.int(1, all.length - 1)) % all.length;
  return all.map((each, index) =>
    index === leader || index === partner ? { ...each, parts: { ...each.parts, metadata: grouped } } : each,
  );
}

/** Listed nodes of uneven sizes, in one flavor or several. */
export function nodeScenario(dice: Dice): Scenario {
  const levels = levelsOf(dice);
  const pools = dice.pick(['a'], ['a'], ['a', 'b'], ['b', 'a']);
  const places = dice
    .list(1, 2, (block) => dice.list(1, 3, (rack) => dice.list(1, 3, () => ({ block: `b${block}`, rack: `r${rack}` }))))
    .flat(2);
  const nodes = dice.shuffled(places).map((place, index) =>
    node(`n${index}`, {
      labels: {
        ...place,
        pool: dice.pick(...pools),
        disk: dice.maybe(70, 'ssd'),
        ...dice.maybe(2, { rack: undefined }),
      },
      allocatable: {
        cpu: dice.pick('2', '4', '4', '8'),
        pods: dice.mostly(['110'], ['2']),
        [GPU]: dice.maybe(70, '2', '4'),
      },
      spec: { taints: dice.maybe(8, [TAINT]), unschedulable: dice.maybe(3, true) },
    }),
  );
  const pod = (): TemplateParts['pod'] =>
    dice.some<unknown>(8, {
      nodeSelector: [{ disk: 'ssd' }],
      tolerations: [TOLERATIONS],
      affinity: [requiring(dice.mostly([[SLOW]], [[SLOW, MALFORMED]]))],
    });
  // Kueue shares out the nodes that flavors have in common only where the leaves are hosts.
  const overlapping = levels.includes(HOSTNAME_LABEL) && dice.chance(15) ? ['fast'] : [];
  const flavors = [
    ...pools.map((name) => flavor(name, { pool: name }, dice.maybe(20, TOLERATIONS))),
    flavor('fast', { disk: 'ssd' }),
  ];
  const objects = [...flavors, ...queueObjects(dice, levels, [...overlapping, ...pools])];
  return { objects, nodes, podSets: workload(dice, levels, pod) };
}

/** A pool, and the nodes that it stands for, named so that they sort as rayfit numbers them. */
export function poolScenario(dice: Dice): Scenario {
  const levels = levelsOf(dice);
  const [blocks, racks, hosts] = [dice.int(1, 2), dice.int(1, 3), dice.int(1, 3)];
  const [cpu, gpus] = [dice.pick('2', '4', '8'), dice.pick(2, 4)];
  const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
  const nodes = upTo(blocks).flatMap((block) =>
    upTo(racks).flatMap((rack) =>
      upTo(hosts).map((host) =>
        node(`n${block}${rack}${host}`, {
          labels: { pool: 'a', block: `b${block}`, rack: `r${block}${rack}` },
          allocatable: { cpu, [GPU]: String(gpus) },
        }),
      ),
    ),
  );
  const topology = [
    { label: 'block', size: blocks },
    { label: 'rack', size: racks },
    { label: HOSTNAME_LABEL, size: hosts },
  ];
  const described = pool('a', { allocatable: { cpu, gpus }, maxNodes: nodes.length, topology });
  const objects = [flavor('a', { pool: 'a' }), ...queueObjects(dice, levels, ['a'])];
  return { objects, nodes, pool: described, podSets: workload(dice, levels, () => ({})) };
}
