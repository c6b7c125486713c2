// Quota, cohorts and flavors, with no topology.
import { kueueObject, queue, type TemplateParts } from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';
import { podSets, type Scenario } from './queues';
import { labels, nodeSelection, taint, toleration } from './scheduling';

const GPU = 'nvidia.com/gpu';

/** The resources of a resource group, and its flavors. */
type Group = readonly [readonly string[], readonly string[]];

function resourceGroups(dice: Dice, groups: readonly Group[], hasParent: boolean): object[] {
  const quota = (name: string): object => {
    const amount = (most: number): string => `${dice.int(0, most)}${name === 'memory' ? 'Gi' : ''}`;
    const nominalQuota = amount(name === GPU ? 12 : 24);
    const limits = { borrowingLimit: [amount(8)], lendingLimit: [amount(Number.parseInt(nominalQuota, 10))] };
    return { name, nominalQuota, ...dice.some(hasParent ? 25 : 0, limits) };
  };
  return groups.map(([coveredResources, flavors]) => ({
    coveredResources,
    flavors: flavors.map((name) => ({ name, resources: coveredResources.map(quota) })),
  }));
}

function cohortMembers(dice: Dice, groups: readonly Group[]): object[] {
  const cohort = (name: string, parentName?: string): object =>
    kueueObject('Cohort', name, {
      parentName,
      resourceGroups: dice.maybe(50, resourceGroups(dice, groups, parentName !== undefined)),
    });
  const sibling = (index: number): object =>
    kueueObject('ClusterQueue', `other-${index}`, {
      namespaceSelector: {},
      cohortName: dice.pick('near', 'near', 'far', 'root'),
      resourceGroups: resourceGroups(dice, groups, true),
    });
  const tree = dice.pick(
    [],
    [cohort('near')],
    [cohort('near', 'root'), cohort('far', 'root'), cohort('root')],
    [cohort('near', 'root')],
  );
  return [...tree, ...dice.list(0, 2, sibling)];
}

function parts(dice: Dice): TemplateParts {
  return {
    limits: {
      cpu: dice.pick('500m', '1', '2', '0', undefined),
      memory: dice.pick('1Gi', '2Gi', undefined),
      [GPU]: dice.maybe(35, '0', '1', '1', '2'),
    },
    pod: { ...dice.maybe(30, nodeSelection(dice)), tolerations: dice.list(0, 3, () => toleration(dice)) },
  };
}

/** Pod sets that rise in size, and flavors that fall, so that the first pass often fails and a retry may succeed. */
function contendedScenario(dice: Dice): Scenario {
  const quotas = dice.list(2, 4, () => dice.int(1, 12)).sort((a, b) => b - a);
  const flavors = Object.fromEntries(quotas.map((cpu, index) => [`flavor-${index}`, { cpu, memory: '1Ti' }]));
  const objects = [
    ...Object.keys(flavors).map((name) => kueueObject('ResourceFlavor', name)),
    ...queue(flavors).slice(0, 1),
  ];
  const counts = dice.list(1, 3, () => dice.int(1, quotas[0] ?? 1)).sort((a, b) => a - b);
  const head = { count: 1, parts: { limits: { cpu: dice.int(1, 4) } } };
  return { objects, nodes: [], podSets: [head, ...counts.map((count) => ({ count, parts: {} }))] };
}

export function flavorScenario(dice: Dice): Scenario {
  if (dice.chance(25)) return contendedScenario(dice);
  const covered = dice.mostly(
    [[['cpu', 'memory', GPU]], [['cpu', 'memory'], [GPU]]],
    [[['cpu', 'memory']], [['cpu', 'pods'], ['memory'], [GPU]]],
  );
  const groups = covered.map((resources, group): Group => [
    resources,
    dice.list(1, 4, (index) => `flavor-${group}${index}`),
  ]);
  const flavors = groups
    .flatMap(([, names]) => names)
    .map((name) =>
      kueueObject('ResourceFlavor', name, {
        nodeLabels: labels(dice, 40),
        nodeTaints: dice.maybe(25, [taint(dice)]),
        tolerations: dice.maybe(15, [toleration(dice)]),
      }),
    );
  const cohortName = dice.maybe(60, 'near');
  const queue = kueueObject('ClusterQueue', 'main', {
    namespaceSelector: {},
    cohortName,
    flavorFungibility: {
      whenCanBorrow: dice.pick('MayStopSearch', 'TryNextFlavor'),
      whenCanPreempt: dice.pick('MayStopSearch', 'TryNextFlavor'),
    },
    resourceGroups: resourceGroups(dice, groups, cohortName !== undefined),
  });
  const objects = [...flavors, ...(cohortName ? cohortMembers(dice, groups) : []), queue];
  return { objects, nodes: [], podSets: podSets(dice, 10, () => parts(dice)) };
}
