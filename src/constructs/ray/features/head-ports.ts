import type { Container, RayClusterSpec } from '../../../imports/types';
import { DEFAULT_PORTS } from '../../../scheduling/kuberay/services';
import { applyPatches } from '../../props/patch';

/** The head's first container, in which KubeRay starts Ray. */
export function rayContainerOf(spec: RayClusterSpec): Container | undefined {
  return spec.headGroupSpec.template.spec?.containers[0];
}

/** The name of a RayCluster's head Service. */
export function headServiceOf(spec: RayClusterSpec, cluster: string): string {
  return spec.headGroupSpec.headService?.metadata?.name ?? `${cluster}-head-svc`;
}

/**
 * Adds ports to the head's Service, which takes those of the Ray container alone. KubeRay drops its default ports once
 * any is listed, so they are written out. A port whose name is already listed stays as it is.
 */
export function withHeadPorts(spec: RayClusterSpec, ports: Readonly<Record<string, number>>): RayClusterSpec {
  const ray = rayContainerOf(spec);
  if (ray === undefined) return spec;
  const listed = ray.ports ?? [];
  const added = Object.entries({ ...(listed.length === 0 && DEFAULT_PORTS), ...ports })
    .filter(([name]) => !listed.some((port) => port.name === name))
    .map(([name, containerPort]) => ({ name, containerPort }));
  return applyPatches(spec, {
    headGroupSpec: { template: { spec: { containers: [{ name: ray.name, ports: added }] } } },
  });
}
