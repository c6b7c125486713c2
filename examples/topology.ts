// Four workers that must share a rack, in a queue that also has a pool with no topology.
import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, LabeledQueue, NodePool, RayClusterChart, TaintedNodePool } from 'rayfit';

const BLOCK = 'cloud.google.com/gce-topology-block';
const RACK = 'cloud.google.com/gce-topology-subblock';

const app = new App();
const platform = new Chart(app, 'platform');

const cpu = new NodePool(platform, 'cpu', { provider: 'gke', machine: { cpu: 16, memory: '64Gi' }, maxNodes: 4 });
const h100 = new TaintedNodePool(platform, 'h100', {
  provider: 'gke',
  taints: [{ key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' }],
  machine: { cpu: 208, memory: '1872Gi', gpus: 8 },
  accelerator: 'H100',
  // 2 blocks of 4 racks of 8 hosts.
  topology: [
    { label: BLOCK, size: 2 },
    { label: RACK, size: 4 },
    { label: 'kubernetes.io/hostname', size: 8 },
  ],
});
const queue = new LabeledQueue(platform, 'training', { namespace: 'ml', pools: [cpu, h100] });

const cluster = new RayClusterChart(app, 'pretrain', { rayVersion: '2.56.0', queue, head: { pool: cpu } });
new GpuWorkerGroup(cluster, 'trainers', {
  pool: h100,
  gpus: 8,
  cpu: 200,
  memory: '1700Gi',
  replicas: 4,
  topology: { required: RACK },
});

app.synth();
