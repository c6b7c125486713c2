import { describeGroup, type RayGroup } from '../../kuberay/cluster';
import { DEFAULT_PORTS } from '../../kuberay/services';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const PARAM = 'metrics-export-port';
const MOVED = { rayStartParams: { [PARAM]: '9090' } };

export const misdirectedMetricsPort = defineRule({
  id: 'misdirected-metrics-port',
  severity: 'warning',
  stage: 'advice',
  summary: 'Ray exports its metrics on a port that the pod does not list.',
  explanation: `Unless the Ray container has a port named \`metrics\`, the operator adds one with the number 8080, whatever
\`${PARAM}\` says. Prometheus finds the port by that name, and then scrapes nothing.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: MOVED } })],
    good: [rayCluster({ workers: { group: MOVED, container: { ports: [{ name: 'metrics', containerPort: 9090 }] } } })],
  }),
  check: eachCluster(({ groups }) => groups.flatMap(portFaults)),
});

function portFaults(group: RayGroup): Finding[] {
  const port = Number(group.spec.value.rayStartParams?.[PARAM]);
  if (!port) return [];
  const ports = group.container.value?.ports ?? [];
  const scraped = ports.find(({ name }) => name === 'metrics')?.containerPort ?? DEFAULT_PORTS.metrics;
  const isListed = port === scraped || ports.some(({ containerPort }) => containerPort === port);
  return fault(
    !isListed && group.spec.at('rayStartParams', PARAM),
    `${describeGroup(group)} exports metrics on ${port}, but its \`metrics\` port is ${scraped}`,
    `list \`{ name: metrics, containerPort: ${port} }\` among the container's ports`,
  );
}
