import { App, Chart } from 'cdk8s';
import {
  GpuWorkerGroup,
  LabeledQueue,
  NodePool,
  planApp,
  RayClusterChart,
  TaintedNodePool,
  WorkerGroup,
} from '../../src';
import { plan } from '../../src/scheduling';
import { node, rayCluster } from '../../src/scheduling/rules/examples';
import { GPU_TAINT } from './constructs';
import { HOST, RACK } from './racks';

const RAY = { rayVersion: '2.56.0', namespace: 'ml' };

function platform(cpuNodes: number, racks: number, l4Nodes: number) {
  const app = new App();
  const chart = new Chart(app, 'platform');
  const cpu = new NodePool(chart, 'cpu', {
    labels: { pool: 'cpu' },
    allocatable: { cpu: 15, memory: '58Gi' },
    maxNodes: cpuNodes,
  });
  const h100 = new TaintedNodePool(chart, 'h100', {
    labels: { pool: 'h100' },
    taints: [GPU_TAINT],
    allocatable: { cpu: 200, memory: '1800Gi', gpus: 8 },
    accelerator: 'H100',
    topology: [
      { label: RACK, size: racks },
      { label: HOST, size: 4 },
    ],
  });
  const l4 = new TaintedNodePool(chart, 'l4', {
    labels: { pool: 'l4' },
    taints: [GPU_TAINT],
    allocatable: { cpu: 23, memory: '88Gi', gpus: 2 },
    accelerator: 'L4',
    maxNodes: l4Nodes,
  });
  return { app, chart, cpu, h100, l4 };
}

/** Training in racks, an autoscaling pipeline that strands GPUs, and a notebook. */
export function threeWorkloads() {
  const { app, chart, cpu, h100, l4 } = platform(8, 3, 6);
  const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [cpu, h100] });
  const pretrain = new RayClusterChart(app, 'pretrain', { ...RAY, queue, head: { pool: cpu } });
  new GpuWorkerGroup(pretrain, 'trainers', {
    pool: h100,
    gpus: 8,
    cpu: 190,
    memory: '1600Gi',
    replicas: 6,
    topology: { preferred: RACK },
  });

  const notebook = new RayClusterChart(app, 'notebook', { ...RAY, queue, head: { pool: cpu } });
  new GpuWorkerGroup(notebook, 'gpu', { pool: h100, gpus: 2, cpu: 24, memory: '200Gi', replicas: 1 });

  const embed = new RayClusterChart(app, 'embed', {
    ...RAY,
    head: { pool: cpu },
    demands: {
      tasks: [{ name: 'parse', count: 40, cpu: 1, memory: '2Gi' }],
      actors: [{ name: 'encoder', count: 4, gpus: 1, tolerations: [{ key: 'gpu' }] }],
    },
  });
  new WorkerGroup(embed, 'cpu', { pool: cpu, cpu: 14, memory: '48Gi', replicas: { min: 1, max: 4 } });
  new GpuWorkerGroup(embed, 'gpu', {
    pool: l4,
    gpus: 1,
    cpu: 16,
    memory: '40Gi',
    replicas: { min: 2, max: 8 },
    rayTaints: { gpu: 'true' },
  });
  return planApp(app);
}

/** 200 clusters in four queues and none, on a pool of 5,000 nodes and two smaller ones. Every 67th can never run. */
export function fleet() {
  const { app, chart, cpu, h100, l4 } = platform(5000, 20, 160);
  const teams = ['research', 'search', 'ads', 'vision'];
  const queues = teams.map(
    (team, index) => new LabeledQueue(chart, team, { namespace: 'ml', pools: [cpu, index % 2 ? l4 : h100] }),
  );
  for (let index = 0; index < 200; index++) {
    const [queue, team] = [queues[index % 5], teams[index % 5] ?? 'batch'];
    const cluster = new RayClusterChart(app, `${team}-${index}`, { ...RAY, queue, head: { pool: cpu } });
    const replicas = 1 + (index % 4);
    if (!queue)
      new WorkerGroup(cluster, 'cpu', { pool: cpu, cpu: 14, memory: '48Gi', replicas: { min: 20, max: 100 } });
    else if (index % 67 === 5) new GpuWorkerGroup(cluster, 'gpu', { pool: h100, gpus: 8, cpu: 256, memory: '64Gi' });
    else if ((index % 5) % 2)
      new GpuWorkerGroup(cluster, 'gpu', { pool: l4, gpus: 1, cpu: 8, memory: '32Gi', replicas });
    else new GpuWorkerGroup(cluster, 'gpu', { pool: h100, gpus: 4, cpu: 48, memory: '400Gi', replicas });
  }
  return planApp(app);
}

export const HOSTILE = `"'><img src=x onerror=alert(1)></svg></style><script>document.title=1</script>\u001B[2J\u202E${'w'.repeat(300)}`;

/** A plan in which every string that a user can choose is hostile, as no valid manifest could make it. */
export function hostilePlan() {
  const base = threeWorkloads();
  const refused = plan([node('n1'), rayCluster({ metadata: { name: HOSTILE } })]);
  const all = {
    ...base,
    workloads: [...base.workloads, ...refused.workloads],
    diagnostics: [...base.diagnostics, ...refused.diagnostics],
  };
  const names = /research|pretrain|trainers|h100|encoder|rack|nvidia|#1|embed/g;
  const escaped = JSON.stringify(HOSTILE).slice(1, -1);
  return JSON.parse(JSON.stringify(all).replace(names, (name) => name + escaped)) as typeof base;
}
