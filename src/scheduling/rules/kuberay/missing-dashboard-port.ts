import { declaredClusterOf, rayClustersOf, rayJobsOf, type RayClusterView } from '../../kuberay/cluster';
import { DEFAULT_PORTS, headServiceOf, isHeadless, listeningPort, targetOf } from '../../kuberay/services';
import type { Finding } from '../../model/finding';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const missingDashboardPort = defineRule({
  id: 'missing-dashboard-port',
  severity: 'warning',
  stage: 'advice',
  summary: 'The head Service of a RayJob or RayService does not lead to the dashboard.',
  explanation: `The operator submits jobs and deploys applications through the Service port named \`dashboard\`.
Listing even one port on the head's Ray container drops the default ports, and a port in \`rayStartParams\` never
reaches the Service. The cluster starts, and nothing is ever run on it.`,
  example: () => ({
    bad: [rayJob({ head: { container: { ports: [{ name: 'gcs', containerPort: 6379 }] } } })],
    good: [
      rayJob({
        head: {
          container: {
            ports: [
              { name: 'gcs', containerPort: 6379 },
              { name: 'dashboard', containerPort: 8265 },
            ],
          },
        },
      }),
    ],
  }),
  check: (scope) => {
    const owned = rayClustersOf(scope).filter(({ job, service }) => job ?? service);
    const selected = rayJobsOf(scope).flatMap(({ manifest, value }) => {
      const found = scope.find('RayCluster', value.clusterSelector?.['ray.io/cluster'] ?? '', manifest.namespace);
      return (found && declaredClusterOf(found)) ?? [];
    });
    return [...new Set([...owned, ...selected])].flatMap(dashboardFaults);
  },
});

function dashboardFaults(cluster: RayClusterView): Finding[] {
  const ports = cluster.head.container.get('ports');
  const service = headServiceOf(cluster);
  const listening = listeningPort(cluster, 'dashboard-port');
  const port = service.ports.find(({ name }) => name === 'dashboard');
  const entry = `\`{ name: dashboard, containerPort: ${listening ?? DEFAULT_PORTS.dashboard} }\``;
  if (!port) return fault(ports, 'the head lists ports, but none named `dashboard`', `add ${entry}, or list no ports`);

  const reached = isHeadless(service) ? port.port : targetOf(port, cluster);
  // A sidecar may be a proxy in front of the dashboard.
  const isAlone = cluster.head.template.value.spec?.containers.length === 1;
  return fault(
    isAlone &&
      listening !== undefined &&
      reached !== listening &&
      (port.at ?? cluster.head.spec.at('rayStartParams', 'dashboard-port')),
    `the dashboard listens on ${listening}, but the head Service's \`dashboard\` port does not lead there`,
    `list ${entry} among the head's ports`,
  );
}
