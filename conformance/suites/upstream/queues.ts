// One workload and the queues that it meets, as rayfit reads them and as Kueue's scheduler does.
import {
  kueueObject,
  object,
  podTemplate,
  QUEUED,
  rayCluster,
  type TemplateParts,
} from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';

export interface PodSetInput {
  readonly count: number;
  readonly minCount?: number;
  readonly parts: TemplateParts;
}

export interface Scenario {
  /** What Kueue's cache holds, nodes apart. The workload goes to the ClusterQueue `main`. */
  readonly objects: readonly object[];
  readonly nodes: readonly object[];
  /** The same nodes as a pool, which rayfit gets in their place. */
  readonly pool?: object;
  /** One makes a Job. Several make a RayCluster, whose head is the first. */
  readonly podSets: readonly PodSetInput[];
}

function podSetName(index: number, { podSets }: Scenario): string {
  return podSets.length === 1 ? 'main' : index === 0 ? 'head' : `group-${index}`;
}

export function forKueue(scenario: Scenario): { objects: object[]; clusterQueue: string; podSets: object[] } {
  const podSets = scenario.podSets.map(({ count, minCount, parts }, index) => ({
    name: podSetName(index, scenario),
    count,
    minCount,
    template: podTemplate(parts),
  }));
  return { objects: [...scenario.nodes, ...scenario.objects], clusterQueue: 'main', podSets };
}

export function forRayfit(scenario: Scenario): object[] {
  const { objects, nodes, pool } = scenario;
  return [
    workloadOf(scenario),
    kueueObject('LocalQueue', 'team', { clusterQueue: 'main' }),
    ...objects,
    ...(pool ? [pool] : nodes),
  ];
}

function workloadOf(scenario: Scenario): object {
  const [first, ...others] = scenario.podSets;
  if (others.length > 0) {
    const workers = others.map(({ count, parts }, index) => ({
      ...parts,
      group: { groupName: podSetName(index + 1, scenario), replicas: count },
    }));
    return rayCluster({ metadata: QUEUED, head: first?.parts, workers });
  }
  const annotations = { 'kueue.x-k8s.io/job-min-parallelism': first?.minCount?.toString() };
  const template = podTemplate({ ...first?.parts, pod: { ...first?.parts.pod, restartPolicy: 'Never' } });
  return object('batch/v1', 'Job', 'demo', {
    metadata: { ...QUEUED, annotations },
    spec: { parallelism: first?.count, template },
  });
}

/** From one to four pod sets. */
export function podSets(dice: Dice, most: number, partsOf: (count: number) => TemplateParts): PodSetInput[] {
  if (dice.chance(30)) {
    const count = dice.int(1, most);
    return [{ count, minCount: count > 1 ? dice.maybe(30, dice.int(1, count - 1)) : undefined, parts: partsOf(count) }];
  }
  const counts = [1, ...dice.list(1, dice.pick(1, 3), () => dice.mostly([dice.int(1, most)], [0, 1]))];
  return counts.map((count) => ({ count, parts: partsOf(count) }));
}
