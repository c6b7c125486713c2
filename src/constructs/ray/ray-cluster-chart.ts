import type { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { z } from 'zod';
import { KubeRayCluster } from '../../imports/objects';
import type { RayClusterSpec } from '../../imports/types';
import { parseProps } from '../props/parse-props';
import type { Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { raw, strictProps } from '../props/schemas';
import { lazily } from '../synth/lazily';
import { headServiceOf } from './features/head-ports';
import { checkSuspend } from './lifecycle';
import { RayChart } from './ray-chart';
import { type RayChartProps, rayChartShape } from './ray-chart-props';

/** Props of `RayClusterChart`. */
export interface RayClusterChartProps extends RayChartProps {
  /** Deletes all pods. Only `false` brings them back: leaving the prop out does not. @default - the field is not written */
  readonly suspend?: boolean;
  /** `Recreate` replaces all pods at once when the spec changes. It needs KubeRay 1.6. @default - running pods stay as they are */
  readonly upgradeStrategy?: 'Recreate' | 'None';
  /** Merged last into the RayCluster's spec. @default - the spec is left as derived */
  readonly spec?: Patch<RayClusterSpec>;
}

export const rayClusterChartSchema = strictProps<RayClusterChartProps>({
  ...rayChartShape,
  suspend: z.boolean().optional(),
  upgradeStrategy: z.enum(['Recreate', 'None']).optional(),
  spec: raw<Patch<RayClusterSpec>>().optional(),
});

/** A long-lived RayCluster. Add `WorkerGroup`s and `GpuWorkerGroup`s in its scope. */
export class RayClusterChart extends RayChart {
  /** The RayCluster, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: RayClusterChartProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(rayClusterChartSchema, props, site);
    checkSuspend(parsed, site);
    super(scope, id, parsed, parsed.spec);
    const { suspend, upgradeStrategy: type } = parsed;
    this._addFeature({
      cluster: ({ versions }) => {
        if (type) versions.require({ kuberay: '1.6' }, site.at('upgradeStrategy'));
        return { suspend, upgradeStrategy: type && { type } };
      },
    });
    const spec = lazily(() => this._renderClusterSpec());
    this.apiObject = this._createObject((metadata) => new KubeRayCluster(this, 'Resource', { metadata, spec }));
  }

  /** The dashboard's address within the Kubernetes cluster, which also takes `ray job submit`. */
  get dashboardAddress(): string {
    return this._addressOf('dashboard', this.#headService);
  }

  /** The address for `ray.init`. */
  get clientAddress(): string {
    return this._addressOf('client', this.#headService);
  }

  /** The address of Serve's proxy on the head. It answers once Serve is started to listen on `0.0.0.0`. */
  get serveAddress(): string {
    return this._addressOf('serve', this.#headService);
  }

  get #headService(): string {
    return headServiceOf(this._renderClusterSpec(), this.name);
  }
}
