import type { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { KubeRayCluster } from '../../imports/objects';
import type { RayClusterSpec } from '../../imports/types';
import { parseProps } from '../props/parse-props';
import type { Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { raw, strictProps } from '../props/schemas';
import { lazily } from '../synth/lazily';
import { RayChart } from './ray-chart';
import { type RayChartProps, rayChartShape } from './ray-chart-props';

/** Props of `RayClusterChart`. */
export interface RayClusterChartProps extends RayChartProps {
  /** Merged last into the RayCluster's spec. @default - the spec is left as derived */
  readonly spec?: Patch<RayClusterSpec>;
}

export const rayClusterChartSchema = strictProps<RayClusterChartProps>({
  ...rayChartShape,
  spec: raw<Patch<RayClusterSpec>>().optional(),
});

/** A long-lived RayCluster. Add `WorkerGroup`s and `GpuWorkerGroup`s in its scope. */
export class RayClusterChart extends RayChart {
  /** The RayCluster, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: RayClusterChartProps) {
    const parsed = parseProps(rayClusterChartSchema, props, PropSite.of(scope, id));
    super(scope, id, parsed, parsed.spec);
    const spec = lazily(() => this.renderClusterSpec());
    this.apiObject = this.createObject((metadata) => new KubeRayCluster(this, 'Resource', { metadata, spec }));
  }
}
