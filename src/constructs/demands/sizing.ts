import { z } from 'zod';
import type { Demands } from '../../scheduling/model/demands';
import * as sizing from '../../scheduling/ray/demands/sizing';
import { type ComputeProps, ComputeTemplate, computeTemplateSchema, resolveCompute } from '../pods/compute';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { type Quantity, quantity, renderQuantity } from '../props/quantity';
import { count, strictProps } from '../props/schemas';
import { rayResourceOf } from '../ray/ray-node';
import { demandsSchema, plainDemands } from './demands';

/** A batch pipeline that applies one function to many rows. */
export interface BatchPipelineOptions {
  /** How many appliers run at once. */
  readonly concurrency: number;
  /** Threads in each applier. @default 1 */
  readonly threads?: number;
  /** CPUs for each thread. @default 1 */
  readonly cpus?: number;
  /** GPUs for each applier. @default 0 */
  readonly gpus?: number;
  /** The function's memory, for each applier. @default - none is reserved */
  readonly memory?: Quantity;
}

const pipelineSchema = strictProps<BatchPipelineOptions>({
  concurrency: count(1),
  threads: count(1).optional(),
  cpus: z.number().min(0).optional(),
  gpus: z.number().min(0).optional(),
  memory: quantity.optional(),
});

/** The actors of a batch pipeline: its appliers, a writer for each, a driver and a tracker. */
export function batchPipelineDemands(props: BatchPipelineOptions): Demands {
  const { memory, ...counts } = parseProps(pipelineSchema, props, PropSite.ofCall('batchPipelineDemands'));
  return sizing.batchPipelineDemands({ ...counts, memory: memory === undefined ? undefined : renderQuantity(memory) });
}

/** What the demands hold when all run at once, by Ray's names: `CPU`, `GPU`, `memory` in bytes, and custom ones. */
export function totalResources(demands: Demands<Quantity>): Record<string, number> {
  return sizing.totalResources(plainDemands(parseProps(demandsSchema, demands, PropSite.ofCall('totalResources'))));
}

/**
 * The workers of one size that hold all the demands at once, packed as Ray's autoscaler would pack them.
 * Labels and accelerator types are taken to match. It throws if a demand is larger than one worker.
 */
export function replicasNeeded(demands: Demands<Quantity>, worker: ComputeTemplate | ComputeProps): number {
  const site = PropSite.ofCall('replicasNeeded');
  const plain = plainDemands(parseProps(demandsSchema, demands, site.at('demands')));
  const size =
    worker instanceof ComputeTemplate ? worker._props : parseProps(computeTemplateSchema, worker, site.at('worker'));
  const { resources, accelerators } = resolveCompute(size, site.at('worker'));
  const devices = accelerators && { [rayResourceOf(accelerators.resource)]: accelerators.count };

  const result = sizing.replicasNeeded(plain, {
    cpu: resources.cpu ?? 0,
    memory: resources.memory ?? 0,
    resources: devices,
  });
  if (result.replicas !== undefined) return result.replicas;
  throw site.at('demands').error(`cannot be sized: ${result.reason}`, 'use a larger worker, or smaller demands');
}
