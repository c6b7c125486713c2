// What the code will ask for is declared, so the synth proves that it can run. A Ray taint keeps parsing off the GPUs.
import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, NodePool, RayClusterChart, TaintedNodePool, WorkerGroup } from 'rayfit';

const app = new App();
const platform = new Chart(app, 'platform');

const cpu = new NodePool(platform, 'cpu', {
  labels: { pool: 'cpu' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 8,
});
const l4 = new TaintedNodePool(platform, 'l4', {
  labels: { pool: 'l4' },
  taints: [{ key: 'nvidia.com/gpu', effect: 'NoSchedule' }],
  allocatable: { cpu: 23, memory: '88Gi', gpus: 2 },
  accelerator: 'L4',
  maxNodes: 4,
});

const cluster = new RayClusterChart(app, 'embed', {
  rayVersion: '2.56.0',
  head: { pool: cpu },
  demands: {
    tasks: [{ name: 'parse', count: 40, cpu: 1, memory: '2Gi' }],
    actors: [{ name: 'encoder', count: 6, gpus: 1, accelerator: 'L4', tolerations: [{ key: 'gpu' }] }],
    sharedObjects: [{ name: 'weights', size: '5Gi' }],
  },
});
new WorkerGroup(cluster, 'cpu', { pool: cpu, cpu: 14, memory: '48Gi', replicas: { max: 6 } });
new GpuWorkerGroup(cluster, 'gpu', {
  pool: l4,
  gpus: 2,
  cpu: 20,
  memory: '80Gi',
  replicas: { max: 4 },
  rayTaints: { gpu: 'true' },
});

app.synth();
