import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, MlflowServer, NodePool, RayClusterChart, TaintedNodePool } from 'rayfit';

const LEARNING_RATES = ['1e-3', '3e-4', '1e-4'];

const app = new App();
const platform = new Chart(app, 'platform', { namespace: 'sweep' });

const cpu = new NodePool(platform, 'cpu', { labels: { pool: 'cpu' }, allocatable: { cpu: 15, memory: '58Gi' } });
const gpuPool = (name: string, accelerator: string, gpus: number): NodePool =>
  new TaintedNodePool(platform, name, {
    labels: { pool: name },
    taints: [{ key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' }],
    allocatable: { cpu: 8 * gpus - 1, memory: `${28 * gpus}Gi`, gpus },
    accelerator,
  });
const groups = [
  { pool: gpuPool('l4', 'L4', 1), replicas: 1, gpus: 1 },
  { pool: gpuPool('t4x2', 'T4', 2), replicas: 2, gpus: 2 },
  { pool: gpuPool('t4x4', 'T4', 4), replicas: 2, gpus: 4 },
];

const mlflow = new MlflowServer(platform, 'mlflow', { pool: cpu, storage: '100Gi' });

for (const [index, rate] of LEARNING_RATES.entries()) {
  const cluster = new RayClusterChart(app, `trial-${index}`, {
    namespace: 'sweep',
    rayVersion: '2.56.0',
    head: { pool: cpu },
    mlflow,
    env: { MLFLOW_EXPERIMENT_NAME: 'learning-rate', LEARNING_RATE: rate },
  });
  for (const group of groups) {
    new GpuWorkerGroup(cluster, group.pool.name, { ...group, cpu: 6 * group.gpus, memoryPerCpu: '4Gi' });
  }
}

app.synth();
