import type { Container, PodSpec } from '../../imports/types';
import { extended } from '../model/extended';
import { UNIT, wholeUnits } from '../model/quantity';
import {
  formatResources,
  mapResources,
  maxResources,
  NO_RESOURCES,
  parseResources,
  type Resources,
  sumResources,
} from '../model/resources';

/** A container's requests, where a limit stands in for a missing request. */
export function containerRequests({ resources }: Pick<Container, 'resources'>): Resources {
  return parseResources(extended(resources?.limits, resources?.requests));
}

export function containerLimits({ resources }: Pick<Container, 'resources'>): Resources {
  return parseResources(resources?.limits);
}

export function allContainers(pod: PodSpec): Container[] {
  return [...pod.containers, ...(pod.initContainers ?? [])];
}

export function isSidecar(initContainer: Container): boolean {
  return initContainer.restartPolicy === 'Always';
}

/** The most that a pod's containers hold at one time: all that run on, or an init container and earlier sidecars. */
export function containerTotal(pod: PodSpec, amountsOf: (container: Container) => Resources): Resources {
  let sidecars = NO_RESOURCES;
  const peaks = (pod.initContainers ?? []).map((container) => {
    const withEarlier = sumResources([sidecars, amountsOf(container)]);
    if (isSidecar(container)) sidecars = withEarlier;
    return withEarlier;
  });
  return maxResources([sumResources([...pod.containers.map(amountsOf), sidecars]), ...peaks]);
}

/** What the scheduler and Kueue count for a pod: CPU in thousandths, all else rounded up to whole units. */
export function podRequests(pod: PodSpec): Resources {
  const containers = containerTotal(pod, containerRequests);
  // Later entries win: a pod-level limit is only the default for what nothing requests.
  const own = pod.resources
    ? new Map([...parseResources(pod.resources.limits), ...containers, ...podLevelRequests(pod)])
    : containers;
  const total = pod.overhead ? sumResources([own, parseResources(pod.overhead)]) : own;
  return mapResources(total, (amount, name) => (name === 'cpu' ? amount : wholeUnits(amount) * UNIT));
}

function podLevelRequests({ resources }: PodSpec): Resources {
  // Huge pages cannot be overcommitted, so their pod-level limit is the request whatever the containers ask for.
  const hugePages = Object.entries(resources?.limits ?? {}).filter(([name]) => name.startsWith('hugepages-'));
  return parseResources({ ...Object.fromEntries(hugePages), ...resources?.requests });
}

/** Writes out the requests that the API server derives from limits, before any admission plugin sees the pod. */
export function withDefaultRequests(pod: PodSpec): PodSpec {
  const fill = ({ resources, ...container }: Container): Container => ({
    ...container,
    resources: { ...resources, requests: { ...resources?.limits, ...resources?.requests } },
  });
  const filled = { ...pod, containers: pod.containers.map(fill), initContainers: pod.initContainers?.map(fill) };
  const limits = pod.resources?.limits ?? {};
  if (Object.keys(limits).length === 0) return filled;
  const totals = [...containerTotal(pod, containerRequests)].filter(([name]) => name === 'cpu' || name === 'memory');
  const requests = { ...limits, ...formatResources(new Map(totals)), ...pod.resources?.requests };
  return { ...filled, resources: { ...pod.resources, requests } };
}

/** A pod's limits as a quota counts them. Overhead is added only to a limit that is set. */
export function podLimits(pod: PodSpec): Resources {
  const overhead = parseResources(pod.overhead);
  const own = new Map([...containerTotal(pod, containerLimits), ...containerLimits(pod)]);
  return new Map([...own].map(([name, amount]) => [name, amount && amount + (overhead.get(name) ?? 0n)]));
}
