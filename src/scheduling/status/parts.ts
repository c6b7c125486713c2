// What a workload has: its pods by group, and the ports of its Services.
import { boundedReplicas } from '../kuberay/cluster';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { groupBy } from '../model/memoize';
import { shellQuote } from '../ray/shell/quote';
import type { Family } from './family';
import type { GroupStatus, ServiceEndpoint } from './model';
import { holds, isDeleting, itemsOf, numberOf, textOf, valueOf } from './reading';

const HEAD_GROUP = 'headgroup';
/** Only root may listen below this port. */
const FIRST_FREE_PORT = 1024;
const LOW_PORT_OFFSET = 8000;

export function groupsOf({ clusters, pods }: Family): GroupStatus[] {
  return clusters.flatMap((cluster) => {
    const own = pods.filter((pod) => pod.label('ray.io/cluster') === cluster.name && !isDeleting(pod));
    const byGroup = groupBy(own, groupOf);
    const desired = new Map<string, number>([
      [HEAD_GROUP, 1],
      ...itemsOf(cluster.root, 'spec.workerGroupSpecs').map(
        (group) => [textOf(group, 'groupName'), desiredIn(group)] as const,
      ),
    ]);
    const isSuspended = valueOf(cluster.root, 'spec.suspend') === true;
    return [...new Set([...desired.keys(), ...byGroup.keys()])].map((name) => ({
      cluster: cluster.name,
      name: name === HEAD_GROUP ? 'head' : name,
      desired: isSuspended ? 0 : (desired.get(name) ?? 0),
      created: byGroup.get(name)?.length ?? 0,
      ready: byGroup.get(name)?.filter((pod) => holds(pod, 'Ready')).length ?? 0,
    }));
  });
}

function groupOf(pod: Manifest): string {
  return pod.label('ray.io/node-type') === 'head' ? HEAD_GROUP : String(pod.label('ray.io/group') ?? '');
}

function desiredIn(group: Field): number {
  if (valueOf(group, 'suspend') === true) return 0;
  const [replicas, minReplicas, maxReplicas] = ['replicas', 'minReplicas', 'maxReplicas'].map((key) =>
    numberOf(group, key),
  );
  return boundedReplicas({ replicas, minReplicas, maxReplicas }) * (numberOf(group, 'numOfHosts') ?? 1);
}

export function endpointsOf({ services }: Family): ServiceEndpoint[] {
  return services.flatMap(({ name: service, namespace, root }) => {
    const [balancer] = itemsOf(root, 'status.loadBalancer.ingress');
    const external = textOf(balancer, 'hostname') || textOf(balancer, 'ip');
    return itemsOf(root, 'spec.ports').map((entry) => {
      const port = numberOf(entry, 'port') ?? 0;
      const local = port < FIRST_FREE_PORT ? port + LOW_PORT_OFFSET : port;
      const command = ['kubectl', 'port-forward', '-n', namespace, `service/${service}`, `${local}:${port}`];
      return {
        service,
        name: textOf(entry, 'name'),
        address: `${service}.${namespace}.svc:${port}`,
        ...(external !== '' && { externalAddress: `${external.includes(':') ? `[${external}]` : external}:${port}` }),
        portForward: command.map(shellQuote).join(' '),
      };
    });
  });
}
