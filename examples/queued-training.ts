import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, LabeledQueue, NodePool, RayJobChart, TaintedNodePool } from 'rayfit';

const app = new App();
const platform = new Chart(app, 'platform');

const cpu = new NodePool(platform, 'cpu', {
  labels: { pool: 'cpu' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 4,
});
const a100 = new TaintedNodePool(platform, 'a100', {
  labels: { pool: 'a100' },
  taints: [{ key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' }],
  allocatable: { cpu: 47, memory: '320Gi', gpus: 4 },
  accelerator: 'A100',
  maxNodes: 8,
});
const queue = new LabeledQueue(platform, 'research', { namespace: 'ml', pools: [cpu, a100] });

const job = new RayJobChart(app, 'fine-tune', {
  rayVersion: '2.56.0',
  queue,
  head: { pool: cpu },
  entrypoint: ['python', 'train.py', '--run-name', 'first try'],
  runtimeEnv: { workingDir: 's3://models/code.zip', pip: ['transformers==4.56.0'] },
  checkpoints: { size: '500Gi', storageClassName: 'shared' },
  activeDeadlineSeconds: 12 * 3600,
});
new GpuWorkerGroup(job, 'gpu', { pool: a100, gpus: 4, cpu: 40, memory: '256Gi', replicas: 2 });

app.synth();
