import { z } from 'zod';
import type { PropSite } from '../../props/props-error';
import { bytes, cores, type Quantity, renderQuantities } from '../../props/quantity';
import { count, strictProps, unlessEmpty } from '../../props/schemas';
import type { Since } from '../versions';
import type { RayFeature } from './feature';

export const AUTOSCALER_V2: Since = { ray: '2.10' };

/** Settings of Ray's autoscaler, which runs when a group has `replicas: { min, max }`. */
export interface AutoscalerOptions {
  /** How long a worker stays idle before it is removed. A group may have its own. @default 60 */
  readonly idleTimeoutSeconds?: number;
  /** `Conservative` at most doubles a group at a time. @default 'Default' */
  readonly upscalingMode?: 'Default' | 'Aggressive' | 'Conservative';
  /** CPUs of its container in the head pod. @default '500m' */
  readonly cpu?: Quantity;
  /** Memory of that container. @default '512Mi' */
  readonly memory?: Quantity;
}

export const autoscalerSchema = strictProps<AutoscalerOptions>({
  idleTimeoutSeconds: count().optional(),
  upscalingMode: z.enum(['Default', 'Aggressive', 'Conservative']).optional(),
  cpu: cores.optional(),
  memory: bytes.optional(),
});

/** Turns the autoscaler on when a group has a range of replicas. */
export function autoscaling(props: AutoscalerOptions | undefined, site: PropSite): RayFeature {
  const { cpu, memory, ...settings } = props ?? {};
  // KubeRay replaces its whole block, so an amount that is left out would be lost.
  const amounts = renderQuantities({ cpu: cpu ?? '500m', memory: memory ?? '512Mi' });
  const size = (cpu ?? memory) !== undefined && { resources: { requests: amounts, limits: amounts } };
  return {
    cluster: ({ workers, versions }) => {
      if (workers.some(({ autoscales }) => autoscales)) {
        const version = versions.have(AUTOSCALER_V2) && { version: 'v2' as const };
        return { enableInTreeAutoscaling: true, autoscalerOptions: unlessEmpty({ ...version, ...settings, ...size }) };
      }
      if (props) throw site.error('has no effect, since no group autoscales', 'give a group `replicas: { min, max }`');
      return undefined;
    },
  };
}
