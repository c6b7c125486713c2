import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, NodePool, RayClusterChart, TaintedNodePool, WorkerGroup } from 'rayfit';

const app = new App();
const platform = new Chart(app, 'platform');

const cpu = new NodePool(platform, 'cpu', {
  labels: { pool: 'cpu' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 12,
});
const l4 = new TaintedNodePool(platform, 'l4', {
  labels: { pool: 'l4' },
  taints: [{ key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' }],
  allocatable: { cpu: 7, memory: '28Gi', gpus: 1 },
  accelerator: 'L4',
  maxNodes: 4,
});

const cluster = new RayClusterChart(app, 'mixed', {
  rayVersion: '2.56.0',
  head: { pool: cpu },
  autoscaler: { idleTimeoutSeconds: 300 },
});
new WorkerGroup(cluster, 'cpu', { pool: cpu, cpu: 7, memory: '28Gi', replicas: { min: 1, max: 20 } });
// GPUs cost more, so they go sooner.
new GpuWorkerGroup(cluster, 'gpu', { pool: l4, cpu: 6, memory: '24Gi', replicas: { max: 4 }, idleTimeoutSeconds: 60 });

app.synth();
