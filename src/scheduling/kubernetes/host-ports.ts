import type { Container, ContainerPort, PodSpec } from '../../imports/types';
import { isSidecar } from './requests';

export interface HostPort {
  readonly port: number;
  readonly protocol: string;
  readonly hostIP: string;
}

const EVERY_ADDRESS = '0.0.0.0';

/** The port of the node that a container port takes, or 0 for none. */
export function hostPortOf({ hostPort, containerPort }: ContainerPort, { hostNetwork }: PodSpec): number {
  return hostPort || (hostNetwork ? containerPort : 0);
}

/** The ports that the scheduler reserves for a pod. Those of ordinary init containers do not count. */
export function hostPortsOf(pod: PodSpec): HostPort[] {
  const takesOne = ({ ports }: Container): boolean => ports?.some((port) => hostPortOf(port, pod) > 0) ?? false;
  if (!pod.containers.some(takesOne) && !pod.initContainers?.some(takesOne)) return [];
  return [...pod.containers, ...(pod.initContainers ?? []).filter(isSidecar)]
    .flatMap(({ ports = [] }) => ports)
    .filter((port) => hostPortOf(port, pod) > 0)
    .map((port) => ({
      port: hostPortOf(port, pod),
      protocol: port.protocol || 'TCP',
      hostIP: port.hostIP || EVERY_ADDRESS,
    }));
}

/** The first of `ours` that cannot share a node with one of `theirs`. */
export function clashingPort(ours: readonly HostPort[], theirs: readonly HostPort[]): HostPort | undefined {
  return ours.find((a) =>
    theirs.some(
      (b) =>
        a.port === b.port &&
        a.protocol === b.protocol &&
        (a.hostIP === b.hostIP || a.hostIP === EVERY_ADDRESS || b.hostIP === EVERY_ADDRESS),
    ),
  );
}
