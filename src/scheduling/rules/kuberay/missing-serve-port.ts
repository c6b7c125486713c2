import { serveServiceOf } from '../../kuberay/services';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const DASHBOARD = { name: 'dashboard', containerPort: 8265 };

export const missingServePort = defineRule({
  id: 'missing-serve-port',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayService has no port for its Serve Service.',
  explanation: `The Serve Service takes the head's ports named \`serve\` or, from KubeRay 1.6, \`serve-*\`. Listing
even one port on the head drops the default \`serve\` 8000. Unless \`serveService\` then brings ports of its own, no
Service is made and the RayService never becomes ready.`,
  example: () => ({
    bad: [rayService({ head: { container: { ports: [DASHBOARD] } } })],
    good: [rayService({ head: { container: { ports: [DASHBOARD, { name: 'serve', containerPort: 8000 }] } } })],
  }),
  check: eachCluster((cluster, target) =>
    fault(
      serveServiceOf(cluster, target)?.ports.length === 0 && cluster.head.container.get('ports'),
      'the head lists ports, but none named `serve`',
      'add `{ name: serve, containerPort: 8000 }`, or list no ports',
    ),
  ),
});
