import { clashingPort, hostPortsOf } from '../../kubernetes/host-ports';
import type { Problem } from '../../kubernetes/packing/problem';
import { classesWithRoom, describeNodes } from '../../kubernetes/scheduler/ceiling';
import type { NodeClass } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { type Layout, portHolder, sharesHostPort } from '../../kubernetes/scheduler/layout';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { counted } from '../../model/wording';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { describeExcess, lowerTo, mostOf, nameOf, rivalsOf, specField } from './evidence';
import { explainObstacles } from './obstacle-rule';

function cluster(replicas: number): object {
  return rayCluster({ workers: { pod: { hostNetwork: true }, group: { replicas } } });
}

export const hostPortConflict = defineRule({
  id: 'host-port-conflict',
  severity: 'error',
  stage: 'placement',
  summary: 'Pods that take the same host port need more nodes than there are.',
  explanation: `The pods that are left over stay Pending with \`node(s) didn't have free ports for the requested pod
ports\`. A node gives a port to one pod, whether of this workload or of a DaemonSet.

With \`hostNetwork\`, every declared container port is a host port. KubeRay declares \`metrics\`, 8080, on the head and on
every worker, so such pods fit one to a node unless their groups declare different \`metrics\` ports.`,
  example: () => ({ bad: [pool('cpu'), cluster(3)], good: [pool('cpu'), cluster(2)] }),
  check: (scope) =>
    explainObstacles(scope, (obstacle) => {
      if (obstacle.kind === 'held-port') return heldByDaemon(obstacle.demand, obstacle.classes);
      return obstacle.kind === 'ports' ? tooFewNodes(obstacle.layout, obstacle.problem, obstacle.demand) : undefined;
    }),
});

function portField(demand: Demand, port: number | undefined): Field {
  const containers = demand.podSet.template.get('spec').get('containers').items();
  const stated = containers
    .flatMap((container) => container.get('ports').items())
    .find(({ value }) => value.hostPort === port);
  return stated?.get('hostPort') ?? specField(demand, demand.pod.hostNetwork ? 'hostNetwork' : 'initContainers');
}

function hostNetworkNotes({ pod }: Demand): string[] {
  return pod.hostNetwork
    ? ['with `hostNetwork`, every container port is a host port, even one that the operator adds']
    : [];
}

function heldByDaemon(demand: Demand, [nodes]: readonly NodeClass[]): Finding | undefined {
  const holder = nodes && portHolder(demand, nodes);
  if (holder === undefined) return undefined;
  const port = clashingPort(demand.ports, hostPortsOf(holder.pod))?.port;
  return {
    at: portField(demand, port),
    message: `${nameOf(demand)} needs host port ${port}, which a DaemonSet holds on every node that it can use`,
    notes: [
      { text: `DaemonSet \`${holder.manifest.name}\` takes it`, at: holder.manifest.nameField },
      ...hostNetworkNotes(demand),
    ],
    help: 'use another port for one of the two',
  };
}

function tooFewNodes(layout: Layout, problem: Problem, demand: Demand): Finding {
  const rivals = rivalsOf(layout, problem, demand).filter((other) => sharesHostPort(demand, other));
  const port = clashingPort(demand.ports, (rivals[0] ?? demand).ports)?.port;
  const classes = classesWithRoom(layout, problem, demand);
  const most = mostOf(layout, problem, demand);
  return {
    at: portField(demand, port),
    message: `${describeExcess(demand, most)}, since each takes host port ${port}`,
    notes: [
      `the port is free ${counted(
        classes.reduce((sum, { count }) => sum + count, 0),
        'time',
      )}, on ${describeNodes(classes)}`,
      ...rivals.map((other) => `${nameOf(other)} takes it too, for ${counted(other.count, 'pod')}`),
      ...hostNetworkNotes(demand),
    ],
    help: lowerTo(
      demand,
      most,
      rivals.length > 0 ? 'give the sets different ports, or add nodes' : 'do without the host port, or add nodes',
    ),
  };
}
