import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import { addedProbeOf } from '../../kuberay/probes';
import type { Finding } from '../../model/finding';
import { dnsSubdomainFault } from '../../model/names';
import type { Target } from '../../options';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { named, wellFormed } from '../pods/checks';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const AGENT_PORT = 'dashboard-agent-listen-port';

export const invalidGeneratedPod = defineRule({
  id: 'invalid-generated-pod',
  severity: 'error',
  stage: 'pod',
  summary: 'A setting that KubeRay copies into a pod makes that pod invalid.',
  explanation: `The operator does not check these, and the API server refuses the pod. \`authOptions.secretName\` and the
Redis credentials become environment variables, which need a valid Secret name, and a \`value\` or a \`valueFrom\` but
not both. \`${AGENT_PORT}\` becomes the port of the health probes, so it cannot be 0. The \`name\` in the
head's template becomes the name of the pod.`,
  example: () => ({
    bad: [rayCluster({ cluster: { authOptions: { mode: 'token', secretName: 'ray_token' } } })],
    good: [rayCluster({ cluster: { authOptions: { mode: 'token', secretName: 'ray-token' } } })],
  }),
  check: eachCluster(function* (cluster, target) {
    const { spec, head, autoscaling } = cluster;
    const auth = spec.get('authOptions');
    if (auth.value?.mode === 'token') yield* wellFormed(auth.get('secretName'), 'Secret name', dnsSubdomainFault);
    yield* credentialFaults(cluster);
    // KubeRay 1.4.0 gives the head a name of its own.
    if (target.kuberayAtLeast('1.5')) {
      yield* wellFormed(head.template.get('metadata').get('name'), 'pod name', dnsSubdomainFault);
    }
    const image = spec.get('autoscalerOptions').get('image');
    yield* fault(autoscaling && image.value === '' && image, "the autoscaler's `image` is empty", 'leave it out');
    for (const group of cluster.groups) yield* probeFaults(cluster, group, target);
  }),
});

function* credentialFaults({ spec }: RayClusterView): Iterable<Finding> {
  for (const key of ['redisUsername', 'redisPassword'] as const) {
    const credential = spec.get('gcsFaultToleranceOptions').get(key);
    const source = credential.get('valueFrom').present();
    yield* fault(
      Boolean(credential.value?.value) && source,
      `\`${key}\` has both \`value\` and \`valueFrom\``,
      'remove one of the two',
    );
    const secret = source?.get('secretKeyRef').present();
    if (secret) yield* named(secret.get('name'), 'Secret name', dnsSubdomainFault);
  }
}

function probeFaults(cluster: RayClusterView, group: RayGroup, target: Target): Finding[] {
  const text = group.spec.value.rayStartParams?.[AGENT_PORT] ?? '';
  // For text that is no 32-bit number, the operator probes the default port.
  const port = /^[+-]?\d{1,9}$/.test(text) ? Number(text) : undefined;
  if (port === undefined || (port >= 1 && port <= 65535)) return [];
  return fault(
    addedProbeOf(cluster, group, target) === 'http' && group.spec.at('rayStartParams', AGENT_PORT),
    `KubeRay would probe port ${port}, which the API server refuses`,
    'use a fixed port from 1024 to 65535, or give the container both probes',
  );
}
