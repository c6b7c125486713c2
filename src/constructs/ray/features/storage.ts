import * as plus from 'cdk8s-plus-28';
import { z } from 'zod';
import type { PodTemplateSpec, Volume } from '../../../imports/types';
import { sharedMemoryPatch } from '../../pods/shared-memory';
import { type Named, named, nameOf } from '../../props/named';
import { applyPatches, type Patch } from '../../props/patch';
import type { PropSite } from '../../props/props-error';
import { bytes, type Quantity, renderQuantity } from '../../props/quantity';
import { strictProps, text } from '../../props/schemas';
import { patchSpec, type Subject } from '../../surroundings/subject';
import type { RayFeature } from './feature';

export const SPILL_PATH = '/mnt/spill';
/** The group of the user in Ray's images. A new claim belongs to root. */
const RAY_GROUP = 100;

/** A volume for each pod, to which Ray moves objects when its store is full. */
export interface SpillOptions {
  /** Its size. */
  readonly size: Quantity;
  /** The StorageClass of a claim that lasts as long as the pod. @default - an `emptyDir` on the node's disk */
  readonly storageClassName?: string;
}

/** One claim that the head and all workers mount. Its path is in their variable `CHECKPOINT_DIR`. */
export interface CheckpointOptions {
  /** An existing claim that many nodes can mount. @default - one is made, named `<name>-checkpoints` */
  readonly claim?: Named;
  /** The size of the claim that is made, with the mode ReadWriteMany. @default - required without `claim` */
  readonly size?: Quantity;
  /** Its StorageClass. @default - the Kubernetes cluster's default class */
  readonly storageClassName?: string;
  /** Where the pods see it. @default '/mnt/checkpoints' */
  readonly mountPath?: string;
}

export const spillSchema = strictProps<SpillOptions>({ size: bytes, storageClassName: text.optional() });

export const checkpointsSchema = strictProps<CheckpointOptions>({
  claim: named('PersistentVolumeClaim').optional(),
  size: bytes.optional(),
  storageClassName: text.optional(),
  mountPath: z.string().regex(/^\//, 'give an absolute path').optional(),
});

export const nodeStorage: RayFeature = {
  pod: ({ node: { props, site }, container, versions }) => {
    const sharedMemory = sharedMemoryPatch(container, props.sharedMemory);
    if (props.spill === undefined) return sharedMemory;
    versions.require({ ray: '2.45' }, site.at('spill'));
    return applyPatches(mount(container, spillVolume(props.spill), SPILL_PATH), sharedMemory);
  },
};

function spillVolume({ size, storageClassName }: SpillOptions): Volume {
  const storage = renderQuantity(size);
  if (storageClassName === undefined) return { name: 'spill', emptyDir: { sizeLimit: storage } };
  const spec = { accessModes: ['ReadWriteOnce'], storageClassName, resources: { requests: { storage } } };
  return { name: 'spill', ephemeral: { volumeClaimTemplate: { spec } } };
}

export function addCheckpoints(subject: Subject, options: CheckpointOptions, site: PropSite): void {
  site.atMostOne(options, 'claim', 'size');
  site.atMostOne(options, 'claim', 'storageClassName');
  const { claim, size, storageClassName, mountPath = '/mnt/checkpoints' } = options;
  const claimName = claim === undefined ? `${subject.name}-checkpoints` : nameOf(claim);
  if (size !== undefined) {
    const accessModes = [plus.PersistentVolumeAccessMode.READ_WRITE_MANY];
    const made = new plus.PersistentVolumeClaim(subject.chart, 'Checkpoints', {
      metadata: { name: claimName },
      accessModes,
      storageClassName,
    });
    patchSpec(made, () => [{ resources: { requests: { storage: renderQuantity(size) } } }]);
  } else if (claim === undefined) {
    throw site.error('names no claim', 'give `size` to have one made, or an existing `claim`');
  }
  const volume = { name: 'checkpoints', persistentVolumeClaim: { claimName } };
  const env = [{ name: 'CHECKPOINT_DIR', value: mountPath }];
  subject.addFeature({
    pod: ({ container }) =>
      applyPatches(mount(container, volume, mountPath), { spec: { containers: [{ name: container, env }] } }),
  });
}

function mount(container: string, volume: Volume, mountPath: string): Patch<PodTemplateSpec> {
  return {
    spec: {
      containers: [{ name: container, volumeMounts: [{ name: volume.name, mountPath }] }],
      volumes: [volume],
      securityContext: volume.emptyDir ? undefined : { fsGroup: RAY_GROUP, fsGroupChangePolicy: 'OnRootMismatch' },
    },
  };
}
