import type { Api } from './api';
import type { LiveObject } from './objects';

/** The fields of workloads, of any kind, that tell how far they have come. */
export type Member = LiveObject<
  {
    readonly nodeName?: string;
    readonly schedulingGates?: readonly { readonly name: string }[];
    readonly suspend?: boolean;
    readonly replicas?: number;
    readonly parallelism?: number;
    readonly completions?: number;
    readonly clusterSelector?: object;
    readonly submissionMode?: string;
    readonly replicatedJobs?: readonly { readonly replicas: number; readonly dependsOn?: readonly object[] }[];
    readonly leaderWorkerTemplate?: { readonly size: number };
  },
  {
    readonly desiredWorkerReplicas?: number;
    readonly lastUpdateTime?: string;
    readonly admission?: object;
  }
>;

export interface Warning {
  readonly involvedObject: { readonly uid?: string };
  readonly reason: string;
  readonly message: string;
}

/** An object, all that it owns at any depth, and the warning events about them. */
export interface Family {
  readonly root: Member;
  /** Whether something has deleted the root, which is then as it was created. */
  readonly isGone: boolean;
  /** The root comes first. */
  readonly members: readonly Member[];
  readonly warnings: readonly Warning[];
}

const OWNED_KINDS = [
  ['v1', 'Pod'],
  ['apps/v1', 'ReplicaSet'],
  ['apps/v1', 'StatefulSet'],
  ['batch/v1', 'Job'],
  ['ray.io/v1', 'RayCluster'],
  ['kueue.x-k8s.io/v1beta2', 'Workload'],
] as const;

export async function readFamilies(api: Api, roots: readonly LiveObject[]): Promise<Family[]> {
  const [current, owned, warnings] = await Promise.all([
    Promise.all(roots.map((root) => api.get<Member>(root))),
    Promise.all(OWNED_KINDS.map(([apiVersion, kind]) => api.list<Member>(apiVersion, kind))),
    api.list<Warning>('v1', 'Event', { fieldSelector: 'type=Warning' }),
  ]);
  const candidates = owned.flat();
  return roots.map((created, index) => {
    const root: Member = current[index] ?? created;
    const members = new Map([[root.metadata.uid, root]]);
    // Iterating over a Map also visits the entries that are added meanwhile.
    for (const owner of members.keys()) {
      for (const candidate of candidates) {
        const { uid, ownerReferences } = candidate.metadata;
        if (ownerReferences?.some((each) => each.uid === owner)) members.set(uid, candidate);
      }
    }
    const about = warnings.filter(({ involvedObject }) => members.has(involvedObject.uid ?? ''));
    return { root, isGone: current[index] === undefined, members: [...members.values()], warnings: about };
  });
}

function count(family: Family, kind: string, owner?: Member): number {
  const isOwned = ({ metadata }: Member): boolean =>
    !owner || (metadata.ownerReferences ?? []).some(({ uid }) => uid === owner.metadata.uid);
  return family.members.filter((member) => member.kind === kind && isOwned(member)).length;
}

/** Whether a controller has made all that an object starts with. Undefined for a kind that no controller here starts. */
export function isFulfilled(member: Member, family: Family): boolean | undefined {
  const { spec = {}, status = {} } = member;
  const owned = (kind: string): number => count(family, kind, member);
  switch (member.kind) {
    case 'Pod':
      return Boolean(spec.nodeName);
    case 'Deployment':
      return owned('ReplicaSet') > 0;
    case 'ReplicaSet':
    case 'StatefulSet':
      return owned('Pod') >= (spec.replicas ?? 1);
    case 'Job':
      return owned('Pod') >= Math.min(spec.parallelism ?? 1, spec.completions ?? Infinity);
    case 'JobSet':
      return (
        owned('Job') >= (spec.replicatedJobs ?? []).reduce((sum, job) => sum + (job.dependsOn ? 0 : job.replicas), 0)
      );
    case 'LeaderWorkerSet':
      return count(family, 'Pod') >= (spec.replicas ?? 1) * (spec.leaderWorkerTemplate?.size ?? 1);
    case 'RayCluster':
      return status.lastUpdateTime !== undefined && owned('Pod') >= 1 + (status.desiredWorkerReplicas ?? 0);
    case 'RayService':
      return owned('RayCluster') > 0;
    case 'RayJob':
      if (spec.clusterSelector) return undefined;
      return owned('RayCluster') > 0 && (spec.submissionMode !== 'K8sJobMode' || owned('Job') > 0);
    default:
      return undefined;
  }
}
