import type { Service } from '../../../imports/types';
import {
  asksForServeService,
  type GeneratedService,
  generatedServicesOf,
  SERVE_SERVICE_ANNOTATION,
  servePortsOf,
} from '../../kuberay/services';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault, labelKeyFault, labelValueFault, type NameCheck } from '../../model/names';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachCluster, fault } from './checks';

const TYPES = ['ClusterIP', 'NodePort', 'LoadBalancer', 'ExternalName'];
const PROTOCOLS = ['TCP', 'UDP', 'SCTP'];

export const invalidGeneratedService = defineRule({
  id: 'invalid-generated-service',
  severity: 'error',
  stage: 'pod',
  summary: 'The head Service or the Serve Service could not be created.',
  explanation: `The operator builds these from \`serviceType\`, \`headService\` and \`serveService\` without checking
them, and the API server refuses the result. With no head Service there are no pods. The annotation
\`ray.io/enable-serve-service\` stops a cluster in the same way if its head has no Serve port.`,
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
      if (service.custom) yield* [...metadataFaults(service.custom), ...portFaults(service)];
    }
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
  for (const { at, name, port, nodePort, protocol } of ports) {
    // The ports of a container are judged with its pod.
    if (!at?.at('port').present()) continue;
    yield* malformed(at.at('name'), 'port name', name, dns1123LabelFault);
    yield* fault(
      !name && ports.length > 1 && at,
      `port ${port} needs a name, because the ${role} Service has several`,
      'add a `name`',
    );
    yield* fault((port < 1 || port > 65535) && at.at('port'), `${port} is not a port number`, 'use 1 to 65535');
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
