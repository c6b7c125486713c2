import { quotaUses } from '../kubernetes/resource-quota';
import type { Demand } from '../kubernetes/scheduler/demands';
import { admissionOf } from '../kueue/admission';
import type { ActiveQueue } from '../kueue/cluster-queue';
import { demandsOf } from '../kueue/demand';
import type { Quota } from '../kueue/quota-tree';
import { routeThrough } from '../kueue/route';
import { cached, memoize } from '../model/memoize';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

/** The ClusterQueue that admits a workload. */
function activeQueueOf(workload: Workload, scope: Scope): ActiveQueue | undefined {
  const admission = admissionOf(workload, scope);
  if (admission.status !== 'admitted') return undefined;
  const localQueue = scope.find('LocalQueue', admission.localQueue, workload.manifest.namespace);
  return localQueue && routeThrough(localQueue, scope).queue;
}

/** What one pod takes of one quota. */
interface Charge {
  readonly quota: Quota;
  readonly amount: bigint;
  /** Absent when the quota's ceiling is not known. */
  readonly limit?: string;
}

const chargesOf = memoize(({ workload, podSet, assignment }: Demand, scope: Scope): Charge[] => {
  const queue = activeQueueOf(workload, scope);
  if (queue === undefined) return [];
  const queued = demandsOf(workload, queue, scope).find((demand) => demand.podSet.pods === podSet);
  const flavors = queue.groups
    .flatMap((group) => group.flavors)
    .filter(({ name }) => assignment?.flavors.includes(name));
  return flavors.flatMap(({ name, quotas }) =>
    [...(queued?.charge ?? [])].flatMap(([resource, amount]) => {
      const quota = quotas.get(resource);
      const limit = `the \`${resource}\` quota of ${queue.title} in flavor \`${name}\``;
      return quota ? { quota, amount, ...(!queue.quotaDoubt && { limit }) } : [];
    }),
  );
});

/** The quota of queues and namespaces, as workloads take it one after another. */
export class Accounts {
  private readonly used = new Map<Quota, bigint>();
  private readonly byNamespace = new Map<string, Demand[]>();

  constructor(private readonly scope: Scope) {}

  usedOf(quota: Quota): bigint {
    return this.used.get(quota) ?? 0n;
  }

  /** The quota that these pods of one workload would go over, as a phrase. */
  shortage({ manifest }: Workload, counts: ReadonlyMap<Demand, number>): string | undefined {
    const totals = new Map<Quota, bigint>();
    for (const [{ quota, limit }, amount] of this.charges(counts)) {
      const total = (totals.get(quota) ?? this.usedOf(quota)) + amount;
      // Admission has judged a quota that nothing else takes, by Kueue's own count of the pods.
      if (limit !== undefined && this.usedOf(quota) > 0n && total > quota.ceiling) return limit;
      totals.set(quota, total);
    }
    const all = [...(this.byNamespace.get(manifest.namespace) ?? []), ...resized(counts)];
    const over = quotaUses(all, manifest.namespace, this.scope).find(({ used, hard }) => used > hard);
    return over && `the \`${over.key}\` of ResourceQuota \`${over.quota.manifest.name}\``;
  }

  charge({ manifest }: Workload, counts: ReadonlyMap<Demand, number>): void {
    for (const [{ quota }, amount] of this.charges(counts)) this.used.set(quota, this.usedOf(quota) + amount);
    cached(this.byNamespace, manifest.namespace, () => []).push(...resized(counts));
  }

  private *charges(counts: ReadonlyMap<Demand, number>): Iterable<[Charge, bigint]> {
    for (const [demand, count] of counts) {
      for (const charge of chargesOf(demand, this.scope)) yield [charge, charge.amount * BigInt(count)];
    }
  }
}

function resized(counts: ReadonlyMap<Demand, number>): Demand[] {
  return [...counts].map(([demand, count]) => ({ ...demand, count }));
}
