// What the controllers did with an update, told from the objects alone.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ChangeEffect } from '../../../src/scheduling';
import type { LiveObject } from '../../rig/cluster/objects';
import type { User } from './user';

/** Longer than two rounds of KubeRay's two-second requeue. */
const QUIET_SECONDS = 6;
const LONGEST_SECONDS = 90;

type RayPod = LiveObject<{
  containers: { image: string; resources: object }[];
  tolerations: object[];
  nodeSelector?: object;
}>;
type RayCluster = LiveObject<{ workerGroupSpecs?: { groupName: string }[] }>;

export interface Snapshot {
  readonly pods: readonly RayPod[];
  readonly clusters: readonly RayCluster[];
  readonly workloads: readonly LiveObject[];
}

const uids = (objects: readonly LiveObject<unknown>[]): string[] => objects.map(({ metadata }) => metadata.uid).sort();
const groupOf = ({ metadata }: RayPod): string | undefined => metadata.labels?.['ray.io/group'];
const isHead = (pod: RayPod): boolean => groupOf(pod) === 'headgroup';

/** The namespace, once no pod, cluster or Workload has come or gone for a while. */
export async function settled({ plane: { api }, namespace }: User): Promise<Snapshot> {
  let [last, quiet] = ['', 0];
  for (let second = 0; second < LONGEST_SECONDS; second += 1) {
    const snapshot = {
      pods: await api.list<RayPod>('v1', 'Pod', { namespace, labelSelector: 'ray.io/cluster' }),
      clusters: await api.list<RayCluster>('ray.io/v1', 'RayCluster', { namespace }),
      workloads: await api.list('kueue.x-k8s.io/v1beta2', 'Workload', { namespace }),
    };
    const present = Object.values(snapshot).map(uids).join();
    [last, quiet] = [present, present === last ? quiet + 1 : 0];
    if (quiet === QUIET_SECONDS) return snapshot;
    await sleep(1000);
  }
  throw new Error(`the namespace ${namespace} does not settle`);
}

/** The gravest thing that has happened since `before`. */
export async function observedEffect(user: User, before: Snapshot): Promise<ChangeEffect> {
  const after = await settled(user);
  const survives = (old: LiveObject<unknown>, among: readonly LiveObject<unknown>[]): boolean =>
    uids(among).includes(old.metadata.uid);
  if (before.workloads.length > 0 && !before.workloads.some((old) => survives(old, after.workloads))) return 'requeues';
  if (before.pods.length === 0) return after.pods.length === 0 ? 'left-suspended' : 'resumes';
  if (after.pods.length === 0) return 'suspends';
  if (after.clusters.length > before.clusters.length) return 'second-cluster';
  if (!before.pods.some((old) => survives(old, after.pods))) return 'recreates-pods';
  const groups = after.clusters.flatMap(({ spec }) => spec?.workerGroupSpecs ?? []).map(({ groupName }) => groupName);
  if (after.pods.some((pod) => !isHead(pod) && !groups.includes(groupOf(pod) ?? ''))) return 'orphans-pods';
  if (after.pods.length !== before.pods.length) return 'in-place';

  // Nothing has moved, so see what a new worker would be like.
  const worker = after.pods.find((pod) => !isHead(pod));
  if (worker) await user.plane.api.delete(worker);
  const replacement = (await settled(user)).pods.find((pod) => !survives(pod, after.pods));
  return shapeOf(replacement ?? worker) === shapeOf(worker) ? 'never-applied' : 'future-pods';
}

function shapeOf(pod: RayPod | undefined): string {
  const { containers = [], tolerations } = pod?.spec ?? {};
  return JSON.stringify([containers.map(({ image, resources }) => [image, resources]), tolerations]);
}

/** No Serve runs here, so the first cluster of a RayService is made its active one by hand. */
export async function promoteService(
  { plane: { api }, namespace }: User,
  { clusters: [cluster] }: Snapshot,
): Promise<void> {
  const status = { activeServiceStatus: { rayClusterName: cluster?.metadata.name }, pendingServiceStatus: null };
  for (const service of await api.list('ray.io/v1', 'RayService', { namespace }))
    await api.patch(service, { status }, 'status');
}
