import type { PodDefaults } from '../pods/pod';
import type { WorkerGroupProps } from './worker-group-props';

/** A ready-made size of cluster. */
export type ClusterPreset = 'small' | 'medium' | 'large';

export const PRESETS: Record<ClusterPreset, { readonly head: PodDefaults; readonly workers: WorkerGroupProps }> = {
  small: { head: { cpu: 1, memory: '8Gi' }, workers: { replicas: 4, cpu: 2, memory: '8Gi' } },
  medium: { head: { cpu: 2, memory: '8Gi' }, workers: { replicas: 4, cpu: 4, memory: '8Gi' } },
  large: { head: { cpu: 4, memory: '8Gi' }, workers: { replicas: 8, cpu: 8, memory: '16Gi' } },
};
