import * as pulumi from '@pulumi/pulumi';
import { App, Chart } from 'cdk8s';
import { Namespace, Secret } from 'cdk8s-plus-28';
import { NodePool, RayClusterChart, WorkerGroup } from 'rayfit';
import { fromOutput, Manifests } from 'rayfit/pulumi';

const config = new pulumi.Config();
const namespace = 'ml';

const app = new App();
const platform = new Chart(app, 'platform');
new Namespace(platform, 'namespace', { metadata: { name: namespace } });

// Describe your own nodes here.
const pool = new NodePool(platform, 'linux', {
  labels: { 'kubernetes.io/os': 'linux' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 4,
});

const credentials = new Secret(platform, 'credentials', {
  metadata: { name: 'credentials', namespace },
  stringData: { apiKey: fromOutput(config.requireSecret('apiKey')) },
});

const cluster = new RayClusterChart(app, 'train', {
  namespace,
  rayVersion: config.get('rayVersion') ?? '2.56.0',
  head: { pool },
});
new WorkerGroup(cluster, 'cpu', {
  pool,
  replicas: { min: 1, max: config.getNumber('maxWorkers') ?? 4 },
  env: { API_KEY: credentials.envValue('apiKey') },
});

const manifests = new Manifests('ray', {
  app,
  waitForReady: config.getBoolean('wait'),
  forceUpdates: config.getBoolean('force') && [cluster],
});

export const dashboard = manifests.output(cluster.dashboardAddress);
