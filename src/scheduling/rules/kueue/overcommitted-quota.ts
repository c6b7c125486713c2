import { type Reservation, reservationOf } from '../../kueue/admission';
import { admitCopies } from '../../kueue/copies';
import type { Usage } from '../../kueue/flavor-pass';
import { kueueLabel, QUEUE_LABEL } from '../../kueue/queue-name';
import type { Quota } from '../../kueue/quota-tree';
import { byName } from '../../kueue/topology/tree';
import type { Finding } from '../../model/finding';
import { describeObject } from '../../model/manifest';
import { groupBy } from '../../model/memoize';
import { counted } from '../../model/wording';
import type { Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { QUEUED } from '../examples';
import { defineRule } from '../rule';
import { queuedCluster, standardQueue } from './examples';

interface Resident extends Reservation {
  readonly name: string;
  readonly workload: Workload;
}

export const overcommittedQuota = defineRule({
  id: 'overcommitted-quota',
  severity: 'warning',
  stage: 'advice',
  summary: 'Long-running workloads each fit their ClusterQueue alone, but not together.',
  explanation: `Every other rule judges a workload in an otherwise empty queue. Clusters and services never give their
quota back, so whichever comes last waits until another is deleted or preempted. Jobs and suspended workloads are left
out, and so is what other queues of the cohort use.`,
  example: () => {
    const objects = (replicas: number): object[] => [
      ...standardQueue(),
      ...['research', 'serving'].map((name) =>
        queuedCluster({ metadata: { ...QUEUED, name }, workers: { group: { replicas } } }),
      ),
    ];
    return { bad: objects(4), good: objects(3) };
  },
  *check(scope) {
    const residents = workloadsOf(scope).flatMap((workload): Resident[] => {
      const reservation = workload.finishes || workload.suspended ? undefined : reservationOf(workload, scope);
      if (!reservation || reservation.queue.quotaDoubt || workload.copies === 0) return [];
      return [{ ...reservation, workload, name: describeObject(workload.manifest.reference) }];
    });
    for (const rivals of groupBy(residents, ({ queue }) => queue).values()) {
      if (!fitAsTheyAre(rivals)) yield* firstLeftOut(rivals.sort(byName), scope);
    }
  },
});

/** Whether there is quota for all of them in the flavors that each would take alone. */
function fitAsTheyAre(rivals: readonly Resident[]): boolean {
  const totals = new Map<Quota, bigint>();
  for (const { usage } of rivals) {
    for (const [quota, amount] of usage) totals.set(quota, (totals.get(quota) ?? 0n) + amount);
  }
  return [...totals].every(([{ ceiling }, total]) => total <= ceiling);
}

function firstLeftOut(rivals: readonly Resident[], scope: Scope): Finding[] {
  let held: Usage = new Map();
  for (const [earlier, { workload, demands, queue, name }] of rivals.entries()) {
    const { usage, stop } = admitCopies(workload, demands, queue, scope, held);
    held = usage;
    if (stop?.attempt.status !== 'refused') continue;
    return [
      {
        at: kueueLabel(workload, QUEUE_LABEL),
        message: `${rivals.length} long-running workloads each fit ${queue.title} alone, but not together`,
        notes: [`taken by name, ${name} finds too little quota left after ${counted(earlier, 'other')}`],
        help: 'make them smaller, or raise the quota',
      },
    ];
  }
  return [];
}
