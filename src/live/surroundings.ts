// What a verdict needs to know of a cluster, beside the workloads.
import type { KubernetesObject } from '../scheduling/model/manifest';
import { ClusterError } from './errors';
import { closedKind, type Kubectl } from './kubectl';

interface Source {
  readonly resource: string;
  /** Set where one unseen object could let a workload run. Other kinds only take room, or are known to be missing. */
  readonly mayExcuse?: boolean;
  readonly namespaced?: boolean;
}

const NODES: Source = { resource: 'nodes', mayExcuse: true };

const KUEUE_RESOURCES = [
  'clusterqueues',
  'cohorts',
  'resourceflavors',
  'topologies',
  'admissionchecks',
  'provisioningrequestconfigs',
  'workloadpriorityclasses',
];

const OTHER_SOURCES: readonly Source[] = [
  { resource: 'nodepools.karpenter.sh', mayExcuse: true },
  { resource: 'namespaces' },
  { resource: 'resourcequotas', namespaced: true },
  { resource: 'limitranges', namespaced: true, mayExcuse: true },
  { resource: 'daemonsets.apps' },
  { resource: 'runtimeclasses.node.k8s.io' },
  { resource: 'priorityclasses.scheduling.k8s.io' },
  { resource: 'deviceclasses.resource.k8s.io', mayExcuse: true },
  { resource: 'localqueues.kueue.x-k8s.io', namespaced: true, mayExcuse: true },
  ...KUEUE_RESOURCES.map((plural) => ({ resource: `${plural}.kueue.x-k8s.io`, mayExcuse: true })),
];

/** A kind that the user may not list. */
export interface Gap extends Source {
  readonly error: ClusterError;
}

export interface Surroundings {
  readonly objects: readonly KubernetesObject[];
  readonly gaps: readonly Gap[];
}

/** A kind that is not installed has no objects. Throws a `ClusterError` when nothing at all can be read. */
export async function readSurroundings(kubectl: Kubectl, namespaces: readonly string[]): Promise<Surroundings> {
  const read = async (source: Source): Promise<KubernetesObject[] | Gap> => {
    const found = await listWhereAllowed(kubectl, source, namespaces).catch(closedKind);
    return found instanceof ClusterError ? { ...source, error: found } : found;
  };
  // One call goes first, so that a login is asked for once.
  const results = [await read(NODES), ...(await Promise.all(OTHER_SOURCES.map(read)))];
  const closed = results.flatMap((result) => (Array.isArray(result) ? [] : [result]));
  if (closed[0] && closed.length === results.length) throw closed[0].error;
  return {
    objects: results.flatMap((result) => (Array.isArray(result) ? result : [])),
    gaps: closed.filter(({ error }) => error.fault === 'forbidden'),
  };
}

/** Many users may read only their own namespaces. */
async function listWhereAllowed(
  kubectl: Kubectl,
  { resource, namespaced }: Source,
  namespaces: readonly string[],
): Promise<KubernetesObject[]> {
  try {
    return await kubectl.list(resource);
  } catch (error) {
    if (!namespaced || closedKind(error).fault !== 'forbidden') throw error;
    const lists: KubernetesObject[][] = [];
    for (const namespace of namespaces) lists.push(await kubectl.list(resource, { namespace }));
    return lists.flat();
  }
}
