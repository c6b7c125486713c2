import type { IConstruct } from 'constructs';
import type { WorkerGroupSpec } from '../../imports/types';
import type { PodDefaults } from '../pods/pod';
import type { PropSite } from '../props/props-error';
import { AUTOSCALER_V2 } from './features/autoscaling';
import { RayNode } from './ray-node';
import type { Versions } from './versions';
import { checkRange, type WorkerGroupProps } from './worker-group-props';

/** A worker group as its chart renders it. */
export class Workers extends RayNode {
  constructor(
    readonly name: string,
    override readonly props: WorkerGroupProps,
    site: PropSite,
    defaults?: PodDefaults,
  ) {
    super(props, site, { ...defaults, replicaSize: props.numOfHosts });
    checkRange(props.replicas, site.at('replicas'));
    const idle = (['idleTimeoutSeconds', 'priority'] as const).find((prop) => props[prop] !== undefined);
    if (idle && !this.autoscales) {
      throw site
        .at(idle)
        .error('has no effect on a group of fixed size', 'give `replicas: { min, max }`, or leave it out');
    }
  }

  renderScaling(versions: Versions): Pick<WorkerGroupSpec, 'idleTimeoutSeconds' | 'priority'> {
    const { idleTimeoutSeconds, priority } = this.props;
    if (idleTimeoutSeconds !== undefined) versions.require(AUTOSCALER_V2, this.site.at('idleTimeoutSeconds'));
    // KubeRay refuses the field before this Ray. The checker warns of the later ones that ignore it.
    if (priority !== undefined) versions.require({ ray: '2.56', kuberay: '1.7' }, this.site.at('priority'));
    return { idleTimeoutSeconds, priority };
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
