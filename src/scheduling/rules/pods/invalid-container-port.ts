import type { ContainerPort } from '../../../imports/types';
import { hostPortOf } from '../../kubernetes/host-ports';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import { fault, inRange, oneOf, portNameFault, unique, wellFormed } from './checks';
import { definePodRule, isWritten, type Pod, workerExample } from './pod-rule';

const LAST_PORT = 65535;

export const invalidContainerPort = definePodRule({
  id: 'invalid-container-port',
  summary: 'A container port has a bad name, number or protocol, or a host port is taken twice.',
  explanation: `The API server refuses the pod. A port's name has at most 15 lower-case letters, digits and single
hyphens, with at least one letter, and is unique in its container. With \`hostNetwork\`, each \`containerPort\` is also a
host port: a different \`hostPort\` is refused, and so are two containers with one port. KubeRay adds the port
\`metrics\`, 8080, to the Ray container unless that has a port of this name.`,
  example: workerExample(
    { container: { ports: [{ name: 'object-manager-port', containerPort: 8076 }] } },
    { container: { ports: [{ name: 'object-manager', containerPort: 8076 }] } },
  ),
  *faults(pod) {
    const running: Field<ContainerPort>[] = [];
    for (const { field, isInit } of pod.containers) {
      if (!field.value.ports) continue;
      const ports = field.get('ports').items();
      yield* unique(
        ports.map((port) => port.get('name')),
        'port name',
      );
      for (const port of ports) yield* portFaults(port, !isInit && pod.spec.value.hostNetwork === true);
      if (isInit) yield* repeatedHostPorts(ports, pod);
      else running.push(...ports);
    }
    yield* repeatedHostPorts(running, pod);
  },
});

function portFaults(port: Field<ContainerPort>, isOnHost: boolean): Finding[] {
  const { hostPort, containerPort } = port.value;
  const faults = wellFormed(port.get('name'), 'port name', portNameFault).concat(
    inRange(port.get('containerPort'), 1, LAST_PORT),
    hostPort ? inRange(port.get('hostPort'), 1, LAST_PORT) : [],
    oneOf(port.get('protocol'), ['TCP', 'UDP', 'SCTP']),
  );
  if (!isOnHost || !hostPort || hostPort === containerPort) return faults;
  const mismatch = `with \`hostNetwork\`, \`hostPort\` ${hostPort} must equal \`containerPort\` ${containerPort}`;
  return [...faults, ...fault(port.get('hostPort'), mismatch, 'remove `hostPort`')];
}

function repeatedHostPorts(ports: readonly Field<ContainerPort>[], { spec }: Pod): Finding[] {
  const onHost = ports.filter(({ value }) => hostPortOf(value, spec.value) !== 0);
  if (onHost.length < 2) return [];
  const alike = groupBy(onHost, ({ value }) =>
    [value.protocol || 'TCP', value.hostIP, hostPortOf(value, spec.value)].join(),
  );
  return [...alike.values()]
    .filter((same) => same.length > 1)
    .map((same) => {
      const at = same.findLast(isWritten) ?? same[0];
      const added = same.find((port) => !isWritten(port))?.value.name;
      return {
        at,
        message: `the pod takes host port ${hostPortOf(at.value, spec.value)} twice`,
        notes: [
          ...(spec.value.hostNetwork ? ['with `hostNetwork`, every container port is a host port'] : []),
          ...(added ? [`the operator adds the port \`${added}\` with this number`] : []),
        ],
        help: added
          ? `use another number, or declare the port \`${added}\` yourself`
          : 'use another number for one of them',
      };
    });
}
