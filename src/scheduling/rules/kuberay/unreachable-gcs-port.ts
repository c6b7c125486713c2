import { headServiceOf, isHeadless, listeningPort } from '../../kuberay/services';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

export const unreachableGcsPort = defineRule({
  id: 'unreachable-gcs-port',
  severity: 'warning',
  stage: 'advice',
  summary: 'Workers reach the head through a Service that lacks the GCS port.',
  explanation: `By default the head Service is headless, and its name leads to every port of the pod. With another
\`serviceType\`, or any \`headService\`, only the listed ports are forwarded. If the GCS port is not among them, each
worker waits in its \`wait-gcs-ready\` init container for ever.`,
  example: () => ({
    bad: [
      rayCluster({
        head: { group: { headService: { metadata: { name: 'head' } }, rayStartParams: { port: '6380' } } },
      }),
    ],
    good: [rayCluster({ head: { group: { headService: { metadata: { name: 'head' } } } } })],
  }),
  check: eachCluster((cluster) => {
    const { head, workers } = cluster;
    const service = headServiceOf(cluster);
    const gcs = listeningPort(cluster, 'port');
    if (gcs === undefined || isHeadless(service) || service.ports.some(({ port }) => port === gcs)) return [];
    return fault(
      workers.some(({ count, maxCount = count }) => maxCount > 0) &&
        (nonEmpty(head.container.get('ports')) ?? head.spec.at('rayStartParams', 'port')),
      `workers cannot join, because the head Service does not forward the GCS port ${gcs}`,
      `list \`{ name: gcs-server, containerPort: ${gcs} }\` among the head's ports`,
    );
  }),
});
