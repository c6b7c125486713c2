import { type GeneratedPort, type GeneratedService, generatedServicesOf } from '../../kuberay/services';
import type { Finding } from '../../model/finding';
import { isUnresolved } from '../../model/unresolved';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const duplicateServicePort = defineRule({
  id: 'duplicate-service-port',
  severity: 'error',
  stage: 'pod',
  summary: 'A Service that KubeRay generates would have one port name or number twice.',
  explanation: `The head Service gets every port of the head's Ray container (or five defaults, if it lists none),
plus \`metrics\` 8080 unless that name is there, plus those of \`headService\`. The API server refuses a repeat, and
pods are created after the Service, so there are none. The usual cause is port 8080 under another name.`,
  example: () => ({
    bad: [rayCluster({ head: { container: { ports: [{ name: 'prometheus', containerPort: 8080 }] } } })],
    good: [rayCluster({ head: { container: { ports: [{ name: 'metrics', containerPort: 8080 }] } } })],
  }),
  check: eachCluster((cluster, target) => {
    const [head, serve] = generatedServicesOf(cluster, target).map((service) => [...repeats(service)]);
    // The Serve Service draws on the head's ports, so it would only repeat their faults.
    return head?.length ? head : (serve ?? []);
  }),
});

function* repeats({ role, ports }: GeneratedService): Iterable<Finding> {
  if (!ports.some(({ at }) => at)) return;
  const areDistinct = (key: 'name' | 'port'): boolean => new Set(ports.map((port) => port[key])).size === ports.length;
  if (areDistinct('name') && areDistinct('port')) return;
  // A name that is not known yet may be `metrics`, which KubeRay then does not add.
  const mayAdd = !ports.some(({ name }) => isUnresolved(name));
  const seen = new Map<string, GeneratedPort>();
  for (const port of ports.filter(({ at }) => at ?? mayAdd)) {
    const keys = [...(port.name ? [`the name \`${port.name}\``] : []), `port ${port.port}/${port.protocol || 'TCP'}`];
    const key = keys.find((each) => seen.has(each));
    const earlier = key === undefined ? undefined : seen.get(key);
    for (const each of keys) seen.set(each, port);
    const at = earlier && (port.at ?? earlier.at);
    if (!at) continue;
    const added = [earlier, port].find((each) => !each.at);
    yield {
      at,
      message: `the ${role} Service would have ${key} twice`,
      notes: [
        added || !earlier.at
          ? `KubeRay adds the port \`${added?.name}\` itself`
          : { text: 'the other is here', at: earlier.at },
      ],
      help:
        added?.name === 'metrics'
          ? 'name the container port `metrics`, or use another number'
          : 'remove one of the two; the ports of the Ray container reach the Service by themselves',
    };
  }
}
