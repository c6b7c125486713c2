import { placementOf } from './kubernetes/placement';
import { admissionOf } from './kueue/admission';
import type { Ledger } from './ledger';
import type { Assignment } from './model/admission';
import type { Manifest } from './model/manifest';
import { memoize } from './model/memoize';
import type { NodeGroup } from './model/node-group';
import type { PodSetPlacement } from './model/placement';
import type { PodSetFit, WorkloadFit } from './model/report';
import { formatResources } from './model/resources';
import type { Workload } from './model/workload';
import type { Scope } from './scope';

/** The verdict on a workload whose pods could be followed. */
export function workloadFit(workload: Workload, scope: Scope, ledger: Ledger): WorkloadFit {
  const admission = admissionOf(workload, scope);
  const placement = placementOf(workload, scope);
  const admitted = admission.status === 'admitted' ? admission : undefined;
  const manifests = [workload.manifest, ...(workload.members ?? [])];
  const unchecked = new Set([
    ...(workload.unchecked ?? []),
    ...(admission.status === 'unknown' ? [admission.reason] : (admitted?.unchecked ?? [])),
    ...placement.unchecked,
    ...manifests.flatMap((manifest) => doubtsAbout(manifest, ledger)),
  ]);

  const isNever =
    admission.status === 'never' ||
    placement.verdict === 'never' ||
    manifests.some((manifest) => ledger.hasError(manifest));
  return {
    object: workload.manifest.reference,
    verdict: isNever ? 'never' : placement.verdict === 'fits' && unchecked.size === 0 ? 'fits' : 'unknown',
    unchecked: [...unchecked],
    ...(admitted && { queue: { localQueue: admitted.localQueue, clusterQueue: admitted.clusterQueue } }),
    podSets: placement.podSets.map((placed) => {
      const assignments = admitted?.assignments.filter(({ podSet }) => podSet === placed.podSet) ?? [];
      return podSetFit(placed, assignments, workload.copies);
    }),
  };
}

/** The verdict on a workload that was stopped before it had pods. */
export function refusedFit(manifest: Manifest, ledger: Ledger): WorkloadFit {
  const verdict = ledger.hasError(manifest) ? 'never' : 'unknown';
  return { object: manifest.reference, verdict, unchecked: doubtsAbout(manifest, ledger), podSets: [] };
}

function doubtsAbout(manifest: Manifest, ledger: Ledger): string[] {
  const { unchecked, suppressed } = ledger.entryFor(manifest);
  const errors = suppressed.filter(({ severity }) => severity === 'error');
  return [...unchecked, ...errors.map(({ rule }) => `the error \`${rule}\` is suppressed`)];
}

const namesOf = memoize((groups: readonly NodeGroup[]): readonly string[] => groups.map(({ name }) => name));

function podSetFit(placed: PodSetPlacement, assignments: readonly Assignment[], copies: number): PodSetFit {
  const ceilings = [placed, ...assignments].flatMap(({ ceiling }) => ceiling ?? []);
  const [lowest] = ceilings.filter(({ pods }) => Number.isFinite(pods)).sort((a, b) => a.pods - b.pods);
  return {
    name: placed.podSet.name,
    count: placed.podSet.count * copies,
    requests: formatResources(placed.requests),
    flavors: [...new Set(assignments.flatMap(({ flavors }) => flavors))],
    pools: namesOf(placed.groups),
    domains: assignments.flatMap(({ domains }) => domains ?? []),
    ...(lowest && { mostThatFit: lowest.pods, limitedBy: lowest.cause }),
  };
}
