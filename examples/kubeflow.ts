// One job for each framework of the Kubeflow Training Operator, taking turns on the same GPUs.
import { App, Chart } from 'cdk8s';
import { JaxJob, LabeledQueue, NodePool, PyTorchJob, TaintedNodePool, TensorFlowJob, XGBoostJob } from 'rayfit';

const app = new App();
const chart = new Chart(app, 'training', { namespace: 'ml' });

const cpu = new NodePool(chart, 'cpu', {
  labels: { pool: 'cpu' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 4,
});
const a100 = new TaintedNodePool(chart, 'a100', {
  labels: { pool: 'a100' },
  taints: [{ key: 'nvidia.com/gpu', effect: 'NoSchedule' }],
  allocatable: { cpu: 47, memory: '320Gi', gpus: 4 },
  accelerator: 'A100',
  maxNodes: 4,
});
const queue = new LabeledQueue(chart, 'research', { pools: [cpu, a100] });

const training = { queue, image: 'registry.example.com/train:1.0' };
const gpuHost = { accelerator: 'A100', gpus: 4, cpu: 40, memoryPerCpu: '6Gi' };

new PyTorchJob(chart, 'finetune', {
  ...training,
  command: ['torchrun', 'finetune.py'],
  sharedMemory: '32Gi',
  workers: { ...gpuHost, replicas: 3 },
  tensorBoard: { pool: cpu, logDir: 'gs://example-runs/finetune' },
});

new TensorFlowJob(chart, 'recommender', {
  ...training,
  chief: { pool: cpu },
  parameterServers: { pool: cpu, cpu: 8, memory: '48Gi', replicas: 2 },
  workers: { ...gpuHost, replicas: 2 },
});

new XGBoostJob(chart, 'ranker', { ...training, workers: { pool: cpu, cpu: 12, memory: '48Gi', replicas: 3 } });

new JaxJob(chart, 'diffusion', { ...training, workers: { ...gpuHost, replicas: 4 } });

app.synth();
