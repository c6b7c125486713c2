import { MODELLED_RAY_VERSION } from '../ray/autoscaler/schedule';
import type { RayPlan } from '../ray/plan';
import type { AutoscalerPlan, PodSetPlan } from './model';

/** @param isPartial Whether objects are known to be missing, so that nothing about placement is proven. */
export function autoscalerPlan(ray: RayPlan, podSets: readonly PodSetPlan[], isPartial: boolean): AutoscalerPlan {
  const { autoscaling, groups, placement, unchecked, demands } = ray;
  const launches = groups.flatMap(({ name, launches: pods }, index) =>
    pods ? [{ podSet: name, replicas: pods / (podSets[index]?.podsPerReplica ?? 1) }] : [],
  );
  return {
    modeledRayVersion: MODELLED_RAY_VERSION,
    enabled: autoscaling,
    ...(groups.every((group) => group.launches !== undefined) && { launches }),
    verdict: isPartial ? 'unknown' : placement.verdict,
    notes: [...new Set([...placement.reasons, ...unchecked])],
    demands: demands.map(({ name, count, groups: hosts, waiting, reasons }) => ({
      name,
      count,
      podSets: [...hosts],
      ...(waiting !== undefined && { waiting }),
      notes: [...reasons],
    })),
  };
}
