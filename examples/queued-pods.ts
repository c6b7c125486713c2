// A single pod, a group of pods that start together, and a cdk8s-plus Job, all in one queue.
import { App, Chart } from 'cdk8s';
import { Job } from 'cdk8s-plus-28';
import { LabeledQueue, NodePool, PodGroup, QueuedPod, schedule } from 'rayfit';

const image = 'registry.example.com/analysis:1.0';

const app = new App();
const chart = new Chart(app, 'batch', { namespace: 'analytics' });

const pool = new NodePool(chart, 'cpu', {
  labels: { pool: 'cpu' },
  allocatable: { cpu: 15, memory: '58Gi' },
  maxNodes: 4,
});
const queue = new LabeledQueue(chart, 'batch', { pools: [pool] });

new QueuedPod(chart, 'report', { queue, pool, image, command: ['python', 'report.py'] });

new PodGroup(chart, 'solver', {
  queue,
  image,
  retriableInGroup: false,
  roles: {
    driver: { pool, command: ['solve', '--drive'] },
    worker: { pool, cpu: 8, memory: '32Gi', replicas: 2, command: ['solve'] },
  },
});

const cleanup = new Job(chart, 'cleanup', { metadata: { name: 'cleanup' }, containers: [{ image }] });
schedule(cleanup, { pool, queue });

app.synth();
