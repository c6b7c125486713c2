import type { Since } from '../versions';
import type { RayFeature } from './feature';

const AUTOSCALER_V2: Since = { ray: '2.10' };

/** Turns the autoscaler on when a group has a range of replicas. */
export const autoscaling: RayFeature = {
  cluster: ({ workers, versions }) => {
    if (!workers.some(({ autoscales }) => autoscales)) return undefined;
    return { enableInTreeAutoscaling: true, autoscalerOptions: versions.have(AUTOSCALER_V2) ? { version: 'v2' } : undefined };
  },
};
