import { envOf, rayClustersOf, type RayClusterView } from '../../kuberay/cluster';
import { dashboardExposures } from '../../kuberay/exposure';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

export const exposedDashboard = defineRule({
  id: 'exposed-dashboard',
  severity: 'warning',
  stage: 'advice',
  summary: 'The dashboard can be reached from outside the Kubernetes cluster, with no authentication.',
  explanation: `Whoever reaches a Ray dashboard can run any code on the cluster, with its credentials. This rule looks
at \`serviceType\`, \`headService\` and \`enableIngress\`, and at each Service and Ingress in the set that leads to
the dashboard's port. It is quiet with token authentication, with a dashboard bound to localhost behind a proxy, and
for an Ingress whose annotations ask for a login.`,
  example: () => ({
    bad: [rayCluster({ head: { group: { serviceType: 'LoadBalancer' } } })],
    good: [
      rayCluster({ head: { group: { serviceType: 'LoadBalancer' } }, cluster: { authOptions: { mode: 'token' } } }),
    ],
  }),
  *check(scope) {
    for (const cluster of rayClustersOf(scope).filter(hasOpenDashboard)) {
      for (const { at, way } of dashboardExposures(cluster, scope)) {
        yield {
          at,
          message: `${way} exposes the dashboard of \`${cluster.manifest.name}\` with no authentication`,
          notes: ['whoever reaches the dashboard can run any code on the cluster'],
          help: 'set `authOptions.mode: token` (KubeRay 1.5.1, Ray 2.52), or keep it private and use `kubectl port-forward`',
        };
      }
    }
  },
});

function hasOpenDashboard({ spec, head }: RayClusterView): boolean {
  const params = head.spec.value.rayStartParams ?? {};
  const variable = envOf(head, 'RAY_AUTH_MODE')?.value;
  const hasToken = spec.value.authOptions?.mode === 'token' || variable?.value?.toLowerCase() === 'token';
  const isLocal = ['127.0.0.1', 'localhost', '::1'].includes(params['dashboard-host'] ?? '');
  return !hasToken && !variable?.valueFrom && !isLocal && params['include-dashboard']?.toLowerCase() !== 'false';
}
