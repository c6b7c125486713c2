// What a Ray object switches on, as the operator reads it.
import { entryOf } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { isAtLeast } from '../model/versions';
import type { Target } from '../options';
import { envOf, jobSpecOf, type RayClusterView } from './cluster';

export const FAULT_TOLERANCE_ANNOTATION = 'ray.io/ft-enabled';
export const AUTOSCALER_V2_ENV = 'RAY_enable_autoscaler_v2';

export function isFaultTolerant({ spec, annotations }: RayClusterView): boolean {
  const annotation = entryOf(annotations.value, FAULT_TOLERANCE_ANNOTATION);
  return spec.value.gcsFaultToleranceOptions !== undefined || annotation?.toLowerCase() === 'true';
}

/** Whether `rayVersion` is at least this. The operator cannot read one that starts with a needless zero. */
export function statesRayVersion({ spec }: RayClusterView, least: string): boolean {
  const { rayVersion = '' } = spec.value;
  return isAtLeast(rayVersion, least) && !/^\s*v?0\d/.test(rayVersion);
}

export function hasAutoscalerV2Field({ spec }: RayClusterView): boolean {
  return spec.value.autoscalerOptions?.version === 'v2';
}

export function hasAutoscalerV2Env({ head }: RayClusterView): boolean {
  return ['1', 'true'].includes(envOf(head, AUTOSCALER_V2_ENV)?.value.value ?? '');
}

/** Whether the object is handed to another cluster, so that the local operator leaves it alone. */
export function isManagedByMultiKueue(manifest: Manifest): boolean {
  const spec = jobSpecOf(manifest) ?? manifest.root.at('spec');
  return spec.at('managedBy').value === 'kueue.x-k8s.io/multikueue';
}

export const INCREMENTAL_UPGRADE = 'NewClusterWithIncrementalUpgrade';

export function upgradesIncrementally({ service }: RayClusterView, target: Target): boolean {
  const isAvailable = target.kuberayAtLeast('1.5') && target.gateIsOn('RayServiceIncrementalUpgrade');
  return isAvailable && service?.value.upgradeStrategy?.type === INCREMENTAL_UPGRADE;
}
