import type { RayClusterView } from '../../kuberay/cluster';
import { AUTOSCALER_V2_ENV, hasAutoscalerV2Env, hasAutoscalerV2Field } from '../../kuberay/features';
import { isBefore } from '../../model/versions';
import { literalEnv } from '../start/environment';
import { autoscalerReleaseOf } from './node-types';

const V2_BY_DEFAULT_SINCE = '2.48';

export function asksForAutoscalerV1(cluster: RayClusterView): boolean {
  if (hasAutoscalerV2Field(cluster) || hasAutoscalerV2Env(cluster)) return false;
  return (
    cluster.spec.value.autoscalerOptions?.version === 'v1' || literalEnv(cluster.head, AUTOSCALER_V2_ENV) !== undefined
  );
}

export function usesAutoscalerV1(cluster: RayClusterView): boolean {
  if (hasAutoscalerV2Field(cluster) || hasAutoscalerV2Env(cluster)) return false;
  return asksForAutoscalerV1(cluster) || isBefore(autoscalerReleaseOf(cluster).version, V2_BY_DEFAULT_SINCE);
}
