// Four Jobs that prefer one block, while the two pods of each Job must share a host.
import { App, Chart } from 'cdk8s';
import { JobSet, LabeledQueue, TaintedNodePool } from 'rayfit';

const BLOCK = 'example.com/block';
const HOST = 'kubernetes.io/hostname';

const app = new App();
const chart = new Chart(app, 'simulation');

const a100 = new TaintedNodePool(chart, 'a100', {
  labels: { pool: 'a100' },
  taints: [{ key: 'nvidia.com/gpu', effect: 'NoSchedule' }],
  allocatable: { cpu: 47, memory: '320Gi', gpus: 4 },
  topology: [
    { label: BLOCK, size: 2 },
    { label: HOST, size: 4 },
  ],
});
const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [a100] });

new JobSet(chart, 'ensemble', {
  queue,
  image: 'registry.example.com/simulate:1.0',
  maxRestarts: 3,
  jobs: {
    members: {
      pool: a100,
      gpus: 2,
      cpu: 20,
      memory: '128Gi',
      replicas: 4,
      parallelism: 2,
      topology: { preferred: BLOCK, slices: { level: HOST } },
    },
  },
});

app.synth();
