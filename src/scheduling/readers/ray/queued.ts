import type { Container, PodTemplateSpec } from '../../../imports/types';
import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import { isFaultTolerant } from '../../kuberay/features';
import { parseQuantity, type QuantityValue } from '../../model/quantity';
import type { PodSet, QueuedPodSet } from '../../model/workload';
import { headSidecars } from './pods';

/** Kueue reads the spec as written: it knows nothing of a group's bounds or `suspend`, nor of init containers. */
export function queuedGroup(cluster: RayClusterView, group: RayGroup, pods: PodSet): QueuedPodSet {
  if (group.isHead) {
    return {
      name: 'head',
      count: 1,
      countField: group.spec,
      template: group.template.holding(queuedHead(cluster)),
      pods,
    };
  }
  return {
    name: group.name.toLowerCase(),
    count: (group.spec.value.replicas ?? 0) * Math.max(1, group.hosts),
    countField: group.spec.get('replicas'),
    template: group.template,
    pods,
  };
}

export function queuedSubmitter(pods: PodSet): QueuedPodSet {
  return { name: pods.name, count: pods.count, countField: pods.countField, template: pods.template, pods };
}

function queuedHead(cluster: RayClusterView): PodTemplateSpec {
  const template = cluster.head.template.value;
  const [ray, ...others] = template.spec?.containers ?? [];
  if (!ray) return template;
  const sidecars = headSidecars(cluster).map(([{ name, resources }]) => ({ name, resources }));
  const containers = [isFaultTolerant(cluster) ? withRoomForCleanup(ray) : ray, ...others, ...sidecars];
  return { ...template, spec: { ...template.spec, containers } };
}

/** The Redis cleanup Job later takes the head's place, so Kueue charges the head at least what that Job requests. */
function withRoomForCleanup(ray: Container): Container {
  const own = ray.resources?.requests;
  const requests = { ...own, cpu: atLeast(own?.cpu, '200m'), memory: atLeast(own?.memory, '256Mi') };
  return { ...ray, resources: { ...ray.resources, requests } };
}

function atLeast(value: QuantityValue | undefined, floor: string): QuantityValue {
  return value !== undefined && (parseQuantity(value) ?? 0n) > (parseQuantity(floor) ?? 0n) ? value : floor;
}
