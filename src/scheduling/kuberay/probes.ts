// The health probes that KubeRay gives a Ray container which has none of its own.
import type { Target } from '../options';
import type { RayClusterView, RayGroup } from './cluster';
import { statesRayVersion } from './features';

/** From this release on, Ray's agent answers one HTTP probe for the whole node. */
export const HTTP_PROBES_SINCE = '2.53';

/** Whether an added probe asks the agent over HTTP, or runs `wget` against the agent and a head's dashboard. */
export function addedProbeOf(cluster: RayClusterView, group: RayGroup, target: Target): 'http' | 'wget' | undefined {
  const { livenessProbe, readinessProbe } = group.container.value ?? {};
  if (livenessProbe && readinessProbe) return undefined;
  // A worker of a RayService is ready only once its Serve proxy answers too, which takes a script.
  const isScriptOnly = livenessProbe && cluster.service && !group.isHead;
  return target.kuberayAtLeast('1.6') && statesRayVersion(cluster, HTTP_PROBES_SINCE) && !isScriptOnly
    ? 'http'
    : 'wget';
}
