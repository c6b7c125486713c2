import type { Demands } from '../../model/demands';
import type { QuantityValue } from '../../model/quantity';
import { ACCELERATOR_TYPE_PREFIX, type Amounts, rounded, STEPS_PER_UNIT, sumAmounts, timesThatFit } from '../amounts';
import type { Request } from '../autoscaler/request';
import { schedule } from '../autoscaler/schedule';
import { bytesOf } from '../object-store';
import { declaredWork } from './declared';
import { asHeld, asPending, totalOf, type Work } from './demand';

/** One worker, as its compute template describes it. */
export interface WorkerShape {
  /** Rounded up to whole CPUs, as KubeRay does. */
  readonly cpu: QuantityValue;
  readonly memory: QuantityValue;
  readonly gpus?: number;
  readonly resources?: Readonly<Record<string, number>>;
}

/** The workers that hold all the demands at once, or why there is no such number. */
export type Sizing = { readonly replicas: number } | { readonly replicas?: undefined; readonly reason: string };

/** The stages of a batch pipeline that applies one function to many rows. */
export interface BatchPipeline {
  /** How many appliers run at once. */
  readonly concurrency: number;
  /** Threads in each applier. @default 1 */
  readonly threads?: number;
  /** CPUs for each thread. @default 1 */
  readonly cpus?: number;
  /** GPUs for each applier. @default 0 */
  readonly gpus?: number;
  /** The function's memory, for each applier. @default - none is reserved */
  readonly memory?: QuantityValue;
}

/** The actors of a batch pipeline: appliers, a writer for each, a driver and a tracker. */
export function batchPipelineDemands({ concurrency, threads = 1, cpus = 1, gpus, memory }: BatchPipeline): Demands {
  const applier = { cpu: rounded(threads * cpus), ...(gpus && { gpus }), ...(memory !== undefined && { memory }) };
  return {
    actors: [
      { name: 'applier', count: concurrency, ...applier },
      { name: 'writer', count: concurrency, cpu: 0.1, memory: '1Gi' },
      { name: 'driver', cpu: 0.1 },
      { name: 'tracker', cpu: 0.1, memory: '128Mi' },
    ],
  };
}

/** What the demands hold when all run at once, by Ray's resource names. Memory is in bytes. */
export function totalResources(demands: Demands): Record<string, number> {
  const total = sumAmounts(declaredWork(demands, []).map((work) => [totalOf(asHeld(work)), work.count]));
  return Object.fromEntries([...total].map(([name, amount]) => [name, rounded(amount)]));
}

/** Packs the demands onto workers of one shape, largest first. Labels and accelerator types are taken to match. */
export function replicasNeeded(demands: Demands, shape: WorkerShape): Sizing {
  const { cpu, memory, gpus = 0, resources: custom = {} } = shape;
  const resources = new Map([
    ['CPU', bytesOf(cpu) ?? 0],
    ['memory', bytesOf(memory) ?? 0],
    ['GPU', gpus],
    ...Object.entries(custom),
  ]);
  const type = { name: 'worker', min: 0, max: Infinity, resources, labels: {} };
  const { owners, ...pending } = asPending(declaredWork(demands, []).flatMap(forSizing));
  const solution = schedule({ groups: [{ type, running: 0 }], ...pending, fixedPoint: true });
  if (!solution) return { reason: 'there are too many placement groups to pack one by one' };

  const [misfit] = [...solution.unplaced.keys()].flatMap((entry) => owners.get(entry) ?? []);
  if (misfit) return { reason: `${misfit.kind} \`${misfit.name}\` does not fit on a worker of this size` };
  return { replicas: solution.launches.get(type.name) ?? 0 };
}

function forSizing(work: Work): Work[] {
  const bundles = work.bundles.map((request): Request => ({
    ...request,
    amounts: packable(request.amounts),
    selectors: [],
  }));
  const sized = { ...work, bundles };
  // Actors that give their CPU back need only one to be free at a time.
  return work.releasesCpu
    ? [
        { ...sized, count: 1 },
        { ...asHeld(sized), count: work.count - 1 },
      ]
    : [sized];
}

/** A fraction of a GPU cannot span two devices, so three of 0.6 take three. */
function packable(amounts: Amounts): Amounts {
  const kept = new Map([...amounts].filter(([name]) => !name.startsWith(ACCELERATOR_TYPE_PREFIX)));
  const gpus = kept.get('GPU') ?? 1;
  return gpus < 1 ? kept.set('GPU', Math.floor(STEPS_PER_UNIT / timesThatFit(gpus, 1)) / STEPS_PER_UNIT) : kept;
}
