import { largestPassing } from '../kubernetes/packing';
import type { PodSetFit } from '../model/report';
import type { PodSet, Workload } from '../model/workload';
import { isRefused } from '../ray/autoscaler/room';
import type { Scope } from '../scope';
import type { PodSetPlan } from './model';

/** Restates the pod sets of a verdict, which follow the workload's order, in replicas. */
export function podSetPlans(fits: readonly PodSetFit[], workload: Workload, scope: Scope): PodSetPlan[] {
  const pairs = workload.podSets.flatMap((podSet, index) => (fits[index] ? [{ podSet, fit: fits[index] }] : []));
  const podsPerCopy = workload.podSets.reduce((sum, { count }) => sum + count, 0);
  if (workload.copiesField && podsPerCopy > 1) return inCopies(pairs, workload, scope);

  return pairs.map(({ podSet, fit }) => {
    const podsPerReplica = podSet.podsPerReplica || 1;
    const inReplicas = (pods: number): number => Math.floor(pods / podsPerReplica);
    const most = podSet.maxCount === undefined ? fit.count : podSet.maxCount * workload.copies;
    const replicas = {
      minimum: inReplicas(fit.count),
      ...(Number.isFinite(most) && { maximum: inReplicas(most) }),
      ...(fit.mostThatFit !== undefined && { mostThatFit: inReplicas(fit.mostThatFit) }),
    };
    return { ...fit, podsPerReplica, replicas };
  });
}

/** Where a replica spans the pod sets, as a LeaderWorkerSet's does, they grow together and share one limit. */
function inCopies(
  pairs: readonly { podSet: PodSet; fit: PodSetFit }[],
  workload: Workload,
  scope: Scope,
): PodSetPlan[] {
  const { copies } = workload;
  const [tightest] = pairs
    .flatMap(({ podSet: { count }, fit: { mostThatFit, limitedBy } }) =>
      mostThatFit === undefined || count === 0 ? [] : [{ bound: Math.floor(mostThatFit / count), limitedBy }],
    )
    .sort((a, b) => a.bound - b.bound);
  const mayFit = (count: number): boolean => !isRefused({ ...workload, copies: count }, scope);
  // Each trial places every copy anew, and the bound itself usually passes.
  const mostUpTo = (bound: number): number => (mayFit(bound) ? bound : largestPassing(0, bound - 1, mayFit));
  const mostThatFit = tightest && mostUpTo(Math.max(tightest.bound, copies));
  return pairs.map(({ podSet, fit }) => ({
    ...fit,
    ...(tightest && { limitedBy: tightest.limitedBy }),
    podsPerReplica: podSet.count,
    replicas: { minimum: copies, maximum: copies, ...(tightest && { mostThatFit }) },
  }));
}
