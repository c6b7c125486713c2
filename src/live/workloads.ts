import type { KubernetesObject } from '../scheduling/model/manifest';
import { ClusterError } from './errors';
import { closedKind, type Kubectl } from './kubectl';

/** Without these nothing can be told. The rest adds detail, and a kind of it may not even be installed. */
const FIRST = 'rayclusters.ray.io';
const PODS = 'pods';
const DETAILS = [
  'rayjobs.ray.io',
  'rayservices.ray.io',
  'raycronjobs.ray.io',
  'workloads.kueue.x-k8s.io',
  'services',
  'events',
];

export interface LiveWorkloads {
  readonly objects: readonly KubernetesObject[];
  /** The resources that the user may not list. */
  readonly refused: readonly string[];
}

/** The Ray objects of a namespace, and all that tells how they are doing. Throws a `ClusterError`. */
export async function readWorkloads(kubectl: Kubectl, namespace: string): Promise<LiveWorkloads> {
  // One call goes first, so that a login is asked for once.
  const clusters = await kubectl.list(FIRST, { namespace });
  const [pods, ...details] = await Promise.all([
    kubectl.list(PODS, { namespace }),
    ...DETAILS.map((resource) => kubectl.list(resource, { namespace }).catch(closedKind)),
  ]);
  const isRefusal = (found: unknown): boolean => found instanceof ClusterError && found.fault === 'forbidden';
  return {
    objects: [clusters, pods, ...details].flatMap((found) => (found instanceof ClusterError ? [] : found)),
    refused: DETAILS.filter((_, index) => isRefusal(details[index])),
  };
}
