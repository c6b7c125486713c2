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

  constructor(scope: Construct, id: string, props: RayJobChartProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(rayJobChartSchema, props, site);
    checkSuspend(parsed, site);
    super(scope, id, parsed, parsed.spec);
    const spec = lazily(() => ({ suspend: parsed.suspend, ...this._renderJobSpec() }));
    this.apiObject = this._createObject((metadata) => new KubeRayJob(this, 'Resource', { metadata, spec }));
  }

  /** The dashboard's address within the Kubernetes cluster, while the job runs. */
  get dashboardAddress(): string {
    return this._addressOf('dashboard', this.#headService);
  }

  /** The address for `ray.init`, while the job runs. */
  get clientAddress(): string {
    return this._addressOf('client', this.#headService);
  }

  get #headService(): string {
    return `${this._existingCluster ?? this.name}-head-svc`;
  }
}
