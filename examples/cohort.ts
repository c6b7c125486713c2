// Two teams split a GPU pool and borrow what the other leaves idle. Production keeps two nodes to itself.
import { App, Chart } from 'cdk8s';
import { ComputeTemplate, GpuWorkerGroup, LabeledQueue, NodePool, RayClusterChart, TaintedNodePool } from 'rayfit';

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

new LabeledQueue(platform, 'production', {
  namespaces: ['ranking', 'search'],
  cohort: 'ml',
  pools: [
    { pool: cpu, quota: { nodes: 2 } },
    { pool: a100, quota: { nodes: 5 }, lendingLimit: { nodes: 3 } },
  ],
  preemption: { reclaimWithinCohort: 'Any' },
});
const research = new LabeledQueue(platform, 'research', {
  namespace: 'research',
  cohort: 'ml',
  pools: [
    { pool: cpu, quota: { nodes: 2 } },
    { pool: a100, quota: { nodes: 3 }, borrowingLimit: { gpus: 12 } },
  ],
  preemption: { withinClusterQueue: 'LowerPriority' },
  priorityClasses: { deadline: 1000, background: 10 },
});

const wholeNode = new ComputeTemplate(platform, 'whole-node', { pool: a100, gpus: 4, cpu: 40, memoryPerCpu: '6Gi' });

// Five nodes: research's own three, and two that it borrows.
const cluster = new RayClusterChart(app, 'finetune', {
  rayVersion: '2.56.0',
  queue: research,
  priorityClass: 'deadline',
  head: { pool: cpu },
});
new GpuWorkerGroup(cluster, 'gpu', { compute: wholeNode, replicas: 5 });

app.synth();
