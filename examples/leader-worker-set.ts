// Two copies of a model that needs four hosts. Each copy's leader and workers share a rack.
import { App, Chart } from 'cdk8s';
import { ComputeTemplate, LabeledQueue, LeaderWorkerSet, TaintedNodePool } from 'rayfit';

const RACK = 'example.com/rack';

const app = new App();
const chart = new Chart(app, 'serving');

const h100 = new TaintedNodePool(chart, 'h100', {
  labels: { pool: 'h100' },
  taints: [{ key: 'nvidia.com/gpu', effect: 'NoSchedule' }],
  allocatable: { cpu: 190, memory: '1800Gi', gpus: 8 },
  topology: [
    { label: RACK, size: 2 },
    { label: 'kubernetes.io/hostname', size: 4 },
  ],
});
const queue = new LabeledQueue(chart, 'inference', { namespace: 'serving', pools: [h100] });
const host = new ComputeTemplate(chart, 'host', { pool: h100, gpus: 8, cpu: 180, memoryPerCpu: '8Gi' });

new LeaderWorkerSet(chart, 'llm', {
  queue,
  image: 'registry.example.com/llm-server:1.0',
  sharedMemory: '16Gi',
  replicas: 2,
  size: 4,
  colocate: RACK,
  leader: { compute: host, args: ['lead'] },
  workers: { compute: host, args: ['follow'] },
});

app.synth();
