import type { FleetSize } from './inputs/fleet';
import {
  BARE_NODE,
  checkFleet,
  checkLoneCluster,
  checkSmallFile,
  parseFleet,
  synthFleet,
  synthRaw,
  validateFleet,
} from './jobs';
import type { Job } from './measure';

/** One target: some work, and what it is held against. */
export interface Row {
  readonly name: string;
  readonly work: () => Job;
  readonly baseline: () => Job;
  readonly rounds: number;
  /** The most that the work may take, in multiples of the baseline. */
  readonly timeRatio: number;
  readonly memoryRatio?: number;
  readonly mostBytes?: number;
}

const FLEET: FleetSize = { clusters: 2000, queues: 50, nodes: 5000, replicaFactor: 1 };
const APP: FleetSize = { ...FLEET, clusters: 1000 };
const LINEAR = { timeRatio: 12, memoryRatio: 12 };

function tenfold(name: string, job: (size: FleetSize) => Job, size: FleetSize, ...grown: (keyof FleetSize)[]): Row {
  const larger = { ...size, ...Object.fromEntries(grown.map((key) => [key, 10 * size[key]])) };
  return { name, work: () => job(larger), baseline: () => job(size), rounds: 1, ...LINEAR };
}

export const ROWS: readonly Row[] = [
  { name: 'start', work: () => checkSmallFile(1), baseline: () => BARE_NODE, rounds: 101, timeRatio: 2.5 },
  { name: 'start-lone', work: checkLoneCluster, baseline: () => BARE_NODE, rounds: 101, timeRatio: 2.5 },
  {
    name: 'fleet',
    work: () => checkFleet(FLEET),
    baseline: () => parseFleet(FLEET),
    rounds: 3,
    timeRatio: 3,
    mostBytes: 2 ** 30,
  },
  { name: 'kubeconform', work: () => checkFleet(FLEET), baseline: () => validateFleet(FLEET), rounds: 3, timeRatio: 1 },
  { name: 'synth', work: () => synthFleet(APP), baseline: () => synthRaw(APP), rounds: 3, timeRatio: 1.5 },
  { name: '10x-start', work: () => checkSmallFile(10), baseline: () => checkSmallFile(1), rounds: 11, ...LINEAR },
  tenfold('10x-fleet', checkFleet, FLEET, 'clusters', 'queues', 'nodes'),
  tenfold('10x-synth', synthFleet, APP, 'clusters', 'queues', 'nodes'),
  // With twice the nodes the larger groups still fit, so that none is spared work by an early refusal.
  tenfold('10x-replicas', checkFleet, { ...FLEET, nodes: 10_000 }, 'replicaFactor'),
  tenfold('10x-nodes', checkFleet, FLEET, 'nodes'),
  tenfold('10x-queues', checkFleet, FLEET, 'queues'),
];
