import type { Service } from '../../../imports/types';
import type { RayClusterView } from '../../kuberay/cluster';
import {
  asksForServeService,
  type GeneratedService,
  generatedServicesOf,
  headServiceOf,
  SERVE_SERVICE_ANNOTATION,
  servePortsOf,
} from '../../kuberay/services';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault, labelKeyFault, labelValueFault, type NameCheck } from '../../model/names';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import type { Target } from '../../options';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { portNameFault } from '../pods/checks';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

const TYPES = ['ClusterIP', 'NodePort', 'LoadBalancer', 'ExternalName'];
const PROTOCOLS = ['TCP', 'UDP', 'SCTP'];

export const invalidGeneratedService = defineRule({
  id: 'invalid-generated-service',
  severity: 'error',
  stage: 'pod',
  summary: 'The head Service or the Serve Service could not be created.',
  explanation: `The operator builds these from \`serviceType\`, \`headService\` and \`serveService\` without checking
them, and the API server refuses the result. With no head Service there are no pods. The annotation
\`ray.io/enable-serve-service\` stops a cluster in the same way if its head has no Serve port. A RayJob or
RayService makes a second head Service, so its \`headService\` cannot fix a \`nodePort\`.`,
  example: () => ({
    bad: [rayCluster({ head: { group: { serviceType: 'clusterIP' } } })],
    good: [rayCluster({ head: { group: { serviceType: 'ClusterIP' } } })],
  }),
  check: eachCluster(function* (cluster, target) {
    for (const service of generatedServicesOf(cluster, target)) {
      // Without a type of its own, the Serve Service shares the head's `serviceType`, which is then reported once.
      const sharesType =
        service.role === 'Serve' &&
        !service.custom?.value.spec?.type &&
        !cluster.head.spec.value.headService?.spec?.type;
      if (!sharesType) yield* typeFaults(service);
      if (service.custom) yield* [...metadataFaults(service.custom), ...portFaults(service), ...accessFaults(service)];
    }
    yield* sharedNodePortFaults(cluster, target);
    yield* keyFaults(cluster.spec.get('headServiceAnnotations'));
    yield* fault(
      asksForServeService(cluster) &&
        servePortsOf(cluster, target).length === 0 &&
        cluster.annotations.at(SERVE_SERVICE_ANNOTATION),
      'the cluster asks for a Serve Service, but its head has no port named `serve`',
      "add `{ name: serve, containerPort: 8000 }` to the head's ports",
    );
  }),
});

function typeFaults({ role, type, custom }: GeneratedService): Finding[] {
  const spec = custom?.value.spec;
  if (!TYPES.includes(type.value)) {
    return fault(
      type,
      `\`${type.value}\` is not a type of Service`,
      didYouMean(type.value, TYPES) ?? `use ${listed(TYPES, 'or')}`,
    );
  }
  return [
    ...fault(
      type.value === 'ExternalName' && !spec?.externalName && type,
      `the ${role} Service has the type \`ExternalName\` and no \`externalName\``,
      'use `ClusterIP`',
    ),
    ...fault(
      type.value !== 'ClusterIP' && spec?.clusterIP === 'None' && type,
      `a \`${type.value}\` Service cannot be headless`,
      'remove `clusterIP: None`, or use `ClusterIP`',
    ),
  ];
}

/** The fields that only some types of Service may have. */
function accessFaults({ type, custom }: GeneratedService): Finding[] {
  const spec = custom?.get('spec');
  if (!spec || !TYPES.includes(type.value) || type.value === 'LoadBalancer') return [];
  const isExternal = type.value === 'NodePort' || nonEmpty(spec.get('externalIPs')) !== undefined;
  return Object.entries({
    loadBalancerSourceRanges: nonEmpty(spec.get('loadBalancerSourceRanges')),
    loadBalancerClass: spec.get('loadBalancerClass').present(),
    allocateLoadBalancerNodePorts: spec.get('allocateLoadBalancerNodePorts').present(),
    externalTrafficPolicy: !isExternal && nonEmpty(spec.get('externalTrafficPolicy')),
  }).flatMap(([key, at]) =>
    fault(at, `a \`${type.value}\` Service cannot have \`${key}\``, 'remove it, or set `type: LoadBalancer`'),
  );
}

function sharedNodePortFaults(cluster: RayClusterView, target: Target): Finding[] {
  const { type, ports } = headServiceOf(cluster);
  const hasSecond = cluster.service !== undefined || (cluster.job !== undefined && target.kuberayAtLeast('1.5'));
  if (!hasSecond || type.value === 'ClusterIP') return [];
  return fault(
    ports.find(({ nodePort }) => nodePort)?.at?.at('nodePort'),
    `a ${cluster.manifest.kind} has two head Services, and only one can hold this \`nodePort\``,
    'remove `nodePort`, or declare a Service of your own that selects the head',
  );
}

function malformed(at: Field, what: string, text: string | undefined, check: NameCheck): Finding[] {
  const problem = text && check(text);
  return problem ? fault(at, `the ${what} \`${text}\` ${problem}`, `correct the ${what}`) : [];
}

function keyFaults(annotations: Field<Readonly<Record<string, string>> | undefined>): Finding[] {
  return annotations
    .entries()
    .flatMap(([key, at]) => malformed(at, 'annotation key', key.toLowerCase(), labelKeyFault));
}

function metadataFaults(service: Field<Service>): Finding[] {
  const metadata = service.get('metadata');
  return [
    ...malformed(metadata.get('name'), 'Service name', metadata.value?.name, dns1123LabelFault),
    ...keyFaults(metadata.get('annotations')),
    ...metadata
      .get('labels')
      .entries()
      .flatMap(([key, at]) => [
        ...malformed(at, 'label key', key, labelKeyFault),
        ...malformed(at, 'label value', at.value, labelValueFault),
      ]),
  ];
}

function* portFaults({ role, type, ports }: GeneratedService): Iterable<Finding> {
  for (const { at, name, port, targetPort, nodePort, protocol } of ports) {
    // The ports of a container are judged with its pod.
    if (!at?.at('port').present()) continue;
    yield* malformed(at.at('name'), 'port name', name, dns1123LabelFault);
    yield* fault(
      !name && ports.length > 1 && at,
      `port ${port} needs a name, because the ${role} Service has several`,
      'add a `name`',
    );
    yield* fault((port < 1 || port > 65535) && at.at('port'), `${port} is not a port number`, 'use 1 to 65535');
    yield* typeof targetPort === 'number'
      ? fault(
          (targetPort < 0 || targetPort > 65535) && at.at('targetPort'),
          `${targetPort} is not a port number`,
          'use 1 to 65535',
        )
      : malformed(at.at('targetPort'), 'target port', targetPort, portNameFault);
    yield* fault(
      !PROTOCOLS.includes(protocol || 'TCP') && at.at('protocol'),
      `\`${protocol}\` is not a protocol`,
      `use ${listed(PROTOCOLS, 'or')}`,
    );
    yield* fault(
      Boolean(nodePort) && type.value === 'ClusterIP' && at.at('nodePort'),
      'a `ClusterIP` Service cannot have a `nodePort`',
      'remove it, or set `type: NodePort`',
    );
  }
}
