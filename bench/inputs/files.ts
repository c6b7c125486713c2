import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dump } from 'js-yaml';
import { rayCluster } from './clusters';
import { clustersOf, type FleetSize, GPU_TAINT, nodesIn, type Pool, POOL_LABEL, POOLS, topologyOf } from './fleet';
import { nodeObjects } from './nodes';
import { queueObjects } from './queues';

const STYLE = { noRefs: true, lineWidth: -1, seqNoIndent: true };

function stream(objects: readonly object[]): string {
  return objects.map((object) => dump(object, STYLE)).join('---\n');
}

/** Writes the clusters, the queues and the Nodes into a folder. */
export function writeFleet(folder: string, size: FleetSize): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'clusters.yaml'), stream(clustersOf(size).map(rayCluster)));
  writeFileSync(join(folder, 'queues.yaml'), stream(queueObjects(size)));
  const nodes = join(folder, 'nodes.yaml');
  writeFileSync(nodes, 'apiVersion: v1\nitems:\n');
  for (const node of nodeObjects(size)) appendFileSync(nodes, dump([node], STYLE));
  appendFileSync(nodes, 'kind: List\nmetadata:\n  resourceVersion: ""\n');
}

/** Writes clusters with their queues and pools into one file, so that every stage of the check has work. */
export function writeSmallFile(file: string, clusters: number): void {
  const size = { clusters, queues: clusters, nodes: 500 * clusters, replicaFactor: 1 };
  const pools = POOLS.map((pool) => nodePool(pool, size));
  writeFileSync(file, stream([...pools, ...queueObjects(size), ...clustersOf(size).map(rayCluster)]));
}

/** Writes one cluster with nothing beside it, as an editor or a hook often checks it. */
export function writeLoneCluster(file: string): void {
  writeFileSync(file, stream(clustersOf({ clusters: 1, queues: 1, nodes: 500, replicaFactor: 1 }).map(rayCluster)));
}

function nodePool(pool: Pool, size: FleetSize): object {
  const { name, cpu, memoryGi, gpus } = pool;
  const spec = {
    labels: { [POOL_LABEL]: name },
    allocatable: { cpu, memory: `${memoryGi}Gi`, ...(gpus > 0 && { gpus }) },
    ...(gpus > 0 && { taints: [GPU_TAINT] }),
    ...(pool.hasTopology ? { topology: topologyOf(pool, size) } : { maxNodes: nodesIn(pool, size) }),
  };
  return { apiVersion: 'rayfit/v1', kind: 'NodePool', metadata: { name }, spec };
}
