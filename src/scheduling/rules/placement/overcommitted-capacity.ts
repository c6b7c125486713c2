import { placementOf } from '../../kubernetes/placement';
import { type Contention, nodeContention, quotaContentions } from '../../kubernetes/scheduler/contention';
import { demandsOf, phasesOf } from '../../kubernetes/scheduler/demands';
import { admissionOf } from '../../kueue/admission';
import type { Finding } from '../../model/finding';
import { describeObject } from '../../model/manifest';
import { listed } from '../../model/wording';
import { workloadsOf } from '../../readers';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { countField } from './evidence';

function objects(maxNodes: number): object[] {
  const clusters = ['research', 'serving'].map((name) =>
    rayCluster({ metadata: { name }, workers: { limits: { 'nvidia.com/gpu': 4 } } }),
  );
  return [pool('a100', { allocatable: { gpus: 4 }, maxNodes }), ...clusters];
}

export const overcommittedCapacity = defineRule({
  id: 'overcommitted-capacity',
  severity: 'warning',
  stage: 'advice',
  summary: 'Long-running workloads with no queue each fit alone, but not together.',
  explanation: `Every other rule judges a workload on an otherwise empty cluster. Clusters and services never give their
room back, so whichever starts last stays Pending. Worse, each may get part of its pods, and none all. Jobs, suspended
workloads and those that Kueue queues are left out, since they wait their turn.`,
  example: () => ({ bad: objects(1), good: objects(2) }),
  check(scope) {
    const residents = workloadsOf(scope).filter(
      (workload) =>
        !(workload.finishes || workload.suspended || workload.placedElsewhere) &&
        admissionOf(workload, scope).status === 'unqueued' &&
        placementOf(workload, scope).verdict !== 'never',
    );
    if (residents.length < 2) return [];
    const demands = residents.flatMap((workload) => phasesOf(workload, demandsOf(workload, scope)).at(-1) ?? []);
    return [nodeContention(demands, scope) ?? [], quotaContentions(demands, scope)].flat().flatMap(explain);
  },
});

function explain({ demands, evidence }: Contention): Finding[] {
  const named = demands
    .filter(({ count }) => count > 0)
    .map((demand) => ({ demand, name: describeObject(demand.workload.manifest.reference) }))
    .sort((a, b) => (a.name === b.name ? a.demand.count - b.demand.count : a.name < b.name ? -1 : 1));
  const [names, last] = [new Set(named.map(({ name }) => name)), named.at(-1)];
  if (last === undefined || names.size < 2) return [];
  return [
    {
      at: countField(last.demand),
      message: `${names.size} long-running workloads each fit alone, but not together`,
      notes: [`they are ${listed(names)}`, evidence],
      help: 'make them smaller, add room, or put them in a queue so that each starts whole or waits',
    },
  ];
}
