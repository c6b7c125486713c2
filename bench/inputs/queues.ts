import {
  type FleetSize,
  GPU,
  GPU_TAINT,
  nodesIn,
  type Pool,
  POOL_LABEL,
  POOLS,
  teamsOf,
  TOPOLOGY_LEVELS,
} from './fleet';

const COHORTS = 5;

/** A flavor for each pool, and for each team an equal quota, which it lends to the others in its cohort. */
export function queueObjects(size: FleetSize): object[] {
  return [
    kueue('Topology', { name: 'racks' }, { levels: TOPOLOGY_LEVELS.map((nodeLabel) => ({ nodeLabel })) }),
    ...POOLS.map(flavor),
    ...teamsOf(size).flatMap((team, index) => [
      { apiVersion: 'v1', kind: 'Namespace', metadata: { name: team, labels: { team } } },
      clusterQueue(team, `division-${index % COHORTS}`, size),
      kueue('LocalQueue', { name: team, namespace: team }, { clusterQueue: team }),
    ]),
  ];
}

function kueue(kind: string, metadata: object, spec: object): object {
  return { apiVersion: 'kueue.x-k8s.io/v1beta2', kind, metadata, spec };
}

function flavor({ name, gpus, hasTopology }: Pool): object {
  const spec = {
    nodeLabels: { [POOL_LABEL]: name },
    ...(gpus > 0 && { nodeTaints: [GPU_TAINT] }),
    ...(hasTopology && { topologyName: 'racks' }),
  };
  return kueue('ResourceFlavor', { name }, spec);
}

function clusterQueue(team: string, cohortName: string, size: FleetSize): object {
  const flavors = POOLS.map((pool) => {
    const nodes = Math.ceil(nodesIn(pool, size) / size.queues);
    const quotas = { cpu: nodes * pool.cpu, memory: `${nodes * pool.memoryGi}Gi`, [GPU]: nodes * pool.gpus };
    return {
      name: pool.name,
      resources: Object.entries(quotas).map(([name, nominalQuota]) => ({ name, nominalQuota })),
    };
  });
  const spec = {
    cohortName,
    namespaceSelector: { matchLabels: { team } },
    preemption: { reclaimWithinCohort: 'Any', withinClusterQueue: 'LowerPriority' },
    resourceGroups: [{ coveredResources: ['cpu', 'memory', GPU], flavors }],
  };
  return kueue('ClusterQueue', { name: team }, spec);
}
