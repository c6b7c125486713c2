// Usage: synth OUTDIR SIZE. Builds the fleet from rayfit's constructs, and synthesizes it.
import { App, Chart } from 'cdk8s';
import { GpuWorkerGroup, LabeledQueue, NodePool, RayClusterChart, TaintedNodePool, WorkerGroup } from 'rayfit';
import {
  type Cluster,
  clustersOf,
  type FleetSize,
  GPU_TAINT,
  type Group,
  nodesIn,
  type Pool,
  POOL_LABEL,
  POOLS,
  RACK_LABEL,
  RAY_VERSION,
  teamsOf,
  topologyOf,
} from '../inputs/fleet';

const [outdir, json = ''] = process.argv.slice(2);
const size = JSON.parse(json) as FleetSize;

const app = new App({ outdir });
const platform = new Chart(app, 'platform');
const pools = new Map(POOLS.map((pool) => [pool, nodePool(pool)]));
const queues = new Map(
  teamsOf(size).map((team) => [
    team,
    new LabeledQueue(platform, team, { namespace: team, pools: [...pools.values()] }),
  ]),
);
clustersOf(size).forEach(addCluster);
app.synth();

function nodePool(pool: Pool): NodePool {
  const { name, cpu, memoryGi, gpus, accelerator } = pool;
  const maxNodes = nodesIn(pool, size);
  const props = { labels: { [POOL_LABEL]: name }, allocatable: { cpu, memory: `${memoryGi}Gi`, gpus }, maxNodes };
  if (gpus === 0) return new NodePool(platform, name, props);
  const topology = topologyOf(pool, size);
  return new TaintedNodePool(platform, name, { ...props, accelerator, topology, taints: [GPU_TAINT] });
}

function addCluster({ name, team, image, isQueued, env, head, workers }: Cluster): void {
  const pod = ({ pool, milliCpu, memoryGi }: Group) => ({
    pool: pools.get(pool),
    cpu: milliCpu / 1000,
    memory: `${memoryGi}Gi`,
    env: { ...env, HF_TOKEN: { valueFrom: { secretKeyRef: { name: 'hugging-face', key: 'token' } } } },
    volumes: [
      { mountPath: '/data', volume: { name: 'data', persistentVolumeClaim: { claimName: `${team}-data` } } },
      { mountPath: '/tmp/ray', volume: { name: 'logs', emptyDir: {} } },
    ],
  });
  const queue = isQueued ? queues.get(team) : undefined;
  const cluster = new RayClusterChart(app, name, {
    namespace: team,
    rayVersion: RAY_VERSION,
    image,
    queue,
    head: pod(head),
  });
  for (const group of workers) {
    const { gpus, replicas: min, maxReplicas: max } = group;
    const props = { ...pod(group), replicas: max === undefined ? min : { min, max } };
    const topology = group.topology && { [group.topology]: RACK_LABEL };
    if (gpus === 0) new WorkerGroup(cluster, group.name, props);
    else new GpuWorkerGroup(cluster, group.name, { ...props, gpus, topology });
  }
}
