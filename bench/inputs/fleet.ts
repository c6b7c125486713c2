// One description of a fleet, from which both the YAML and the cdk8s App are made.

export interface FleetSize {
  readonly clusters: number;
  readonly queues: number;
  readonly nodes: number;
  /** Multiplies every worker group's replicas. */
  readonly replicaFactor: number;
}

export interface Pool {
  readonly name: string;
  readonly machine: string;
  readonly cpu: number;
  readonly memoryGi: number;
  readonly gpus: number;
  readonly accelerator?: string;
  /** Its part of all the nodes. */
  readonly share: number;
  /** Whether its flavor has a Topology. */
  readonly hasTopology?: boolean;
}

export interface Group {
  readonly name: string;
  readonly pool: Pool;
  readonly milliCpu: number;
  readonly memoryGi: number;
  readonly gpus: number;
  readonly replicas: number;
  /** Set for a group that autoscales. */
  readonly maxReplicas?: number;
  readonly topology?: 'required' | 'preferred';
}

export interface Cluster {
  readonly name: string;
  readonly team: string;
  readonly image: string;
  readonly isQueued: boolean;
  readonly env: Readonly<Record<string, string>>;
  readonly head: Group;
  readonly workers: readonly Group[];
}

export const RAY_VERSION = '2.56.0';
export const POOL_LABEL = 'cloud.google.com/gke-nodepool';
export const BLOCK_LABEL = 'cloud.google.com/gce-topology-block';
export const RACK_LABEL = 'cloud.google.com/gce-topology-subblock';
export const TOPOLOGY_LEVELS = [BLOCK_LABEL, RACK_LABEL, 'kubernetes.io/hostname'];
export const GPU = 'nvidia.com/gpu';
export const GPU_TAINT = { key: GPU, value: 'present', effect: 'NoSchedule' } as const;
export const NODES_A_RACK = 20;
export const RACKS_A_BLOCK = 5;

const GENERAL: Pool = { name: 'general', machine: 'n2-standard-32', cpu: 31, memoryGi: 118, gpus: 0, share: 0.4 };
const HIGH_MEMORY: Pool = { name: 'highmem', machine: 'n2-highmem-64', cpu: 63, memoryGi: 486, gpus: 0, share: 0.1 };
const L4: Pool = {
  name: 'l4',
  machine: 'g2-standard-48',
  cpu: 47,
  memoryGi: 178,
  gpus: 4,
  accelerator: 'L4',
  share: 0.2,
};
const A100: Pool = {
  name: 'a100',
  machine: 'a2-highgpu-8g',
  cpu: 95,
  memoryGi: 650,
  gpus: 8,
  accelerator: 'A100',
  share: 0.1,
};
const H100: Pool = {
  name: 'h100',
  machine: 'a3-highgpu-8g',
  cpu: 207,
  memoryGi: 1790,
  gpus: 8,
  accelerator: 'H100',
  share: 0.2,
  hasTopology: true,
};
export const POOLS = [GENERAL, HIGH_MEMORY, L4, A100, H100];

/** A whole number from `low` to `high`, the same on every run. */
export type Dice = (low: number, high: number) => number;

export function dice(seed: number): Dice {
  let state = seed;
  return (low, high) => {
    state = (state * 48_271) % 2_147_483_647;
    return low + (state % (high - low + 1));
  };
}

/** Each team has a namespace and a queue. */
export function teamsOf({ queues }: FleetSize): string[] {
  return Array.from({ length: queues }, (_, index) => `team-${index}`);
}

export function nodesIn({ share }: Pool, { nodes }: FleetSize): number {
  return Math.round(share * nodes);
}

/** How a declared pool divides into blocks, racks and hosts. */
export function topologyOf(pool: Pool, size: FleetSize): { label: string; size: number }[] | undefined {
  const sizes = [nodesIn(pool, size) / (RACKS_A_BLOCK * NODES_A_RACK), RACKS_A_BLOCK, NODES_A_RACK];
  return pool.hasTopology ? TOPOLOGY_LEVELS.map((label, level) => ({ label, size: sizes[level] ?? 1 })) : undefined;
}

export function clustersOf({ clusters, queues, replicaFactor }: FleetSize): Cluster[] {
  const roll = dice(2024);
  return Array.from({ length: clusters }, (_, index): Cluster => {
    const [name, team] = [`experiment-${index}`, `team-${index % queues}`];
    const isQueued = roll(1, 10) <= 8;
    const sized = (group: Group): Group => {
      const replicas = group.replicas * replicaFactor;
      const topology = group.topology && replicas > NODES_A_RACK ? 'preferred' : group.topology;
      return { ...group, replicas, topology, maxReplicas: isQueued ? undefined : replicas * 3 };
    };
    const gpuPool = [L4, A100, H100][roll(0, 2)] ?? L4;
    const workers = [cpuGroup('loaders', GENERAL, roll), gpuGroup(gpuPool, isQueued, roll)];
    if (roll(1, 3) === 1) workers.push(cpuGroup('shufflers', HIGH_MEMORY, roll));
    return {
      ...{ name, team, isQueued, workers: workers.map(sized) },
      image: `registry.example.com/${team}/trainer:build-${roll(1000, 9999)}`,
      env: { RUN_ID: name, CHECKPOINT_DIR: `/data/${name}`, BATCH_SIZE: String(2 ** roll(4, 10)), LOG_LEVEL: 'info' },
      head: { name: 'head', pool: GENERAL, milliCpu: 500 * roll(4, 16), memoryGi: roll(8, 32), gpus: 0, replicas: 1 },
    };
  });
}

function cpuGroup(name: string, pool: Pool, roll: Dice): Group {
  return {
    name,
    pool,
    milliCpu: 1000 * roll(2, pool.cpu >> 1),
    memoryGi: roll(8, pool.memoryGi >> 1),
    gpus: 0,
    replicas: roll(1, 24),
  };
}

function gpuGroup(pool: Pool, isQueued: boolean, roll: Dice): Group {
  const gpus = 2 ** roll(0, Math.log2(pool.gpus));
  const upTo = (whole: number): number => Math.floor(((whole - 2) * gpus * roll(50, 100)) / (100 * pool.gpus));
  const topology = pool.hasTopology && isQueued ? (roll(0, 1) === 0 ? 'required' : 'preferred') : undefined;
  return {
    name: 'trainers',
    pool,
    gpus,
    topology,
    milliCpu: 1000 * upTo(pool.cpu),
    memoryGi: upTo(pool.memoryGi),
    replicas: roll(1, 16),
  };
}
