import { App } from 'cdk8s';
import { RayClusterChart, WorkerGroup } from 'rayfit';

const app = new App();

const cluster = new RayClusterChart(app, 'analytics', {
  namespace: 'analytics',
  rayVersion: '2.56.0',
  dashboardIngress: { host: 'ray.example.com', className: 'nginx', tlsSecret: 'ray-tls' },
  podMonitors: { labels: { release: 'prometheus' } },
  grafana: {
    url: 'http://prometheus-grafana.monitoring.svc',
    browserUrl: 'https://grafana.example.com',
    prometheusUrl: 'http://prometheus-operated.monitoring.svc:9090',
  },
  networkPolicy: {
    operator: { namespace: 'kuberay' },
    prometheus: { namespace: 'monitoring' },
    allow: [{ namespace: 'ingress-nginx', ports: ['dashboard'] }],
  },
  resourceQuota: true,
});
new WorkerGroup(cluster, 'cpu', { cpu: 8, memory: '32Gi', replicas: { min: 1, max: 10 } });

app.synth();
