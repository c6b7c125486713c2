import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { enclosingChart } from '../props/chart-scope';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { enlist } from '../synth/hook';
import { RayChart } from './ray-chart';
import {
  type GpuWorkerGroupProps,
  gpuWorkerGroupSchema,
  type WorkerGroupProps,
  workerGroupSchema,
} from './worker-group-props';
import { declaredWorkers, Workers } from './workers';

/** Identical Ray workers. It goes in the scope of any Ray chart. */
export class WorkerGroup extends Construct {
  /** The group's name. */
  readonly name: string;
  readonly #chart: RayChart;

  constructor(scope: Construct, id: string, props: WorkerGroupProps = {}) {
    const site = PropSite.of(scope, id);
    const chart: unknown = enclosingChart(scope);
    if (!(chart instanceof RayChart)) {
      throw site.at('scope').error('is not a Ray chart', 'make the group in a `RayClusterChart` or the like');
    }
    const hasGpus = new.target === GpuWorkerGroup || new.target.prototype instanceof GpuWorkerGroup;
    const parsed = parseProps(hasGpus ? gpuWorkerGroupSchema : workerGroupSchema, props, site);
    const workers = new Workers(parsed.name ?? id, parsed, site, { gpus: hasGpus ? 1 : 0, queue: chart.queue });
    super(scope, id);
    enlist(this);

    this.name = workers.name;
    this.#chart = chart;
    declaredWorkers.set(this, workers);
  }

  /** The Ray object that the group is a part of. */
  get apiObject(): ApiObject {
    return this.#chart.apiObject;
  }
}

/** Ray workers with accelerators: NVIDIA GPUs, unless the pool or `gpuResource` names another resource. */
export class GpuWorkerGroup extends WorkerGroup {
  constructor(scope: Construct, id: string, props: GpuWorkerGroupProps = {}) {
    super(scope, id, props);
  }
}
