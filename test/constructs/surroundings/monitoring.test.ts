import { checkApp } from '../../../src';
import { refusal, rulesBrokenBy } from '../../support/constructs';
import { appWith, objectsOf, rayEnvs } from '../../support/surroundings';

const grafana = { url: 'http://grafana.monitoring.svc/', prometheusUrl: 'http://prometheus.monitoring.svc:9090' };

test('renders nothing around a cluster unless asked', () => {
  const app = appWith({ podMonitors: false, networkPolicy: false, resourceQuota: false, mlflow: false });
  expect(checkApp(app).objects).toEqual({ checked: 1, skipped: {} });
});

test('scrapes ports that the pods declare, and labels each series with its cluster', () => {
  const app = appWith({ podMonitors: { labels: { release: 'kps' }, intervalSeconds: 15 } });
  const [head, workers] = objectsOf(app, 'PodMonitor');
  expect(head.metadata).toEqual({ name: 'demo-head', namespace: 'ml', labels: { release: 'kps' } });
  expect(head.spec.selector.matchLabels).toMatchObject({ 'ray.io/node-type': 'head' });
  expect(head.spec.podMetricsEndpoints.map(({ port }: any) => port)).toEqual(['metrics', 'as-metrics', 'dash-metrics']);
  expect(workers.spec.selector.matchLabels).toMatchObject({ 'ray.io/node-type': 'worker' });
  const relabeling = { sourceLabels: ['__meta_kubernetes_pod_label_ray_io_cluster'], targetLabel: 'ray_io_cluster' };
  expect(workers.spec.podMetricsEndpoints).toMatchObject([
    { port: 'metrics', interval: '15s', relabelings: [relabeling] },
  ]);

  const { ports } = objectsOf(app, 'RayCluster')[0].spec.headGroupSpec.template.spec.containers[0];
  expect(Object.fromEntries(ports.map((port: any) => [port.name, port.containerPort]))).toMatchObject({
    dashboard: 8265,
    metrics: 8080,
    'as-metrics': 44217,
    'dash-metrics': 44227,
  });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('tells only the head where Grafana and Prometheus are', () => {
  const app = appWith({ grafana: { ...grafana, dataSource: 'Mimir', orgId: 2 } });
  const head = {
    RAY_GRAFANA_HOST: 'http://grafana.monitoring.svc',
    RAY_GRAFANA_IFRAME_HOST: 'http://grafana.monitoring.svc',
    RAY_GRAFANA_ORG_ID: '2',
    RAY_PROMETHEUS_HOST: grafana.prometheusUrl,
    RAY_PROMETHEUS_NAME: 'Mimir',
  };
  expect(rayEnvs(objectsOf(app, 'RayCluster')[0])).toEqual([head, {}]);
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('refuses an address without a scheme, and a variable that is set twice', () => {
  expect(refusal(() => appWith({ grafana: { ...grafana, url: 'grafana:80' } })).message).toContain('grafana.url');
  const app = appWith({ grafana, head: { env: { RAY_GRAFANA_HOST: 'http://other' } } });
  expect(refusal(() => checkApp(app)).message).toContain('`grafana` sets `RAY_GRAFANA_HOST`, and so does `env`');
});
