import type { PodTemplateSpec } from '../../imports/types';
import type { Patch } from '../props/patch';
import { type Quantity, renderQuantity } from '../props/quantity';

const VOLUME = 'shared-memory';

/** Mounts a `/dev/shm` of this size in place of the container runtime's 64 MB. */
export function sharedMemoryPatch(container: string, size: Quantity | undefined): Patch<PodTemplateSpec> | undefined {
  if (size === undefined) return undefined;
  return {
    spec: {
      containers: [{ name: container, volumeMounts: [{ name: VOLUME, mountPath: '/dev/shm' }] }],
      volumes: [{ name: VOLUME, emptyDir: { medium: 'Memory', sizeLimit: renderQuantity(size) } }],
    },
  };
}
