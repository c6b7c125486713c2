import type { IConstruct } from 'constructs';
import type { WorkerGroupSpec } from '../../imports/types';
import type { PodDefaults } from '../pods/pod';
import type { PropSite } from '../props/props-error';
import { RayNode } from './ray-node';
import type { WorkerGroupProps } from './worker-group-props';

/** A worker group as its chart renders it. */
export class Workers extends RayNode {
  constructor(
    readonly name: string,
    override readonly props: WorkerGroupProps,
    site: PropSite,
    defaults?: PodDefaults,
  ) {
    super(props, site, { ...defaults, replicaSize: props.numOfHosts });
    const { replicas } = props;
    if (typeof replicas === 'object' && (replicas.min ?? 0) > replicas.max) {
      throw site.at('replicas', 'min').error(`is ${replicas.min}, which is above \`max\`, ${replicas.max}`, 'lower `min`, or raise `max`');
    }
  }

  get autoscales(): boolean {
    return typeof this.props.replicas === 'object';
  }

  /** The autoscaler owns `replicas`, so it is left out, unless Kueue needs it to count the minimum. */
  renderCounts(isQueued: boolean): Pick<WorkerGroupSpec, 'replicas' | 'minReplicas' | 'maxReplicas' | 'numOfHosts'> {
    const { replicas = 1, numOfHosts } = this.props;
    if (typeof replicas === 'number') return { replicas, minReplicas: replicas, maxReplicas: replicas, numOfHosts };
    const { min = 0, max } = replicas;
    return { replicas: isQueued && min > 0 ? min : undefined, minReplicas: min, maxReplicas: max, numOfHosts };
  }
}

/** The workers that each `WorkerGroup` construct stands for. */
export const declaredWorkers = new WeakMap<IConstruct, Workers>();
