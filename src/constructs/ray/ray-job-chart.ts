import type { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { z } from 'zod';
import { KubeRayJob } from '../../imports/objects';
import type { RayJobSpec } from '../../imports/types';
import { parseProps } from '../props/parse-props';
import type { Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { raw, strictProps } from '../props/schemas';
import { lazily } from '../synth/lazily';
import { RayJobChartBase } from './jobs/job-chart';
import { type RayJobChartBaseProps, rayJobShape } from './jobs/job-props';
import { checkSuspend } from './lifecycle';

/** Props of `RayJobChart`. */
export interface RayJobChartProps extends RayJobChartBaseProps {
  /** Stops the job and deletes its cluster; `false` starts it afresh. @default - the field is not written */
  readonly suspend?: boolean;
  /** Merged last into the RayJob's spec. @default - the spec is left as derived */
  readonly spec?: Patch<RayJobSpec>;
}

export const rayJobChartSchema = strictProps<RayJobChartProps>({
  ...rayJobShape,
  suspend: z.boolean().optional(),
  spec: raw<Patch<RayJobSpec>>().optional(),
});

/** A RayJob: one run of a program, on an existing cluster or on one made of the worker groups in its scope. */
export class RayJobChart extends RayJobChartBase {
  /** The RayJob, for a `JsonPatch`. */
  readonly apiObject: ApiObject;
  readonly #cluster: RayJobChartProps['cluster'];

  constructor(scope: Construct, id: string, props: RayJobChartProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(rayJobChartSchema, props, site);
    checkSuspend(parsed, site);
    super(scope, id, parsed, parsed.spec);
    this.#cluster = parsed.cluster;
    const spec = lazily(() => ({ suspend: parsed.suspend, ...this._renderJobSpec() }));
    this.apiObject = this._createObject((metadata) => new KubeRayJob(this, 'Resource', { metadata, spec }));
  }

  /** The dashboard's address within the Kubernetes cluster, while the job runs. Its own cluster needs KubeRay 1.5. */
  get dashboardAddress(): string {
    return this.#address('dashboard');
  }

  /** The address for `ray.init`, while the job runs. Its own cluster needs KubeRay 1.5. */
  get clientAddress(): string {
    return this.#address('client');
  }

  #address(port: 'dashboard' | 'client'): string {
    const cluster = this.#cluster;
    if (typeof cluster === 'object') return cluster[`${port}Address`];
    // An earlier operator gives a job only the Service of its cluster, whose name is random.
    if (cluster === undefined) this._versions.require({ kuberay: '1.5' }, this._site.at(`${port}Address`));
    return this._addressOf(port, `${cluster ?? this.name}-head-svc`);
  }
}
