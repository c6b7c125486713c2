import type { PodTemplateSpec } from '../../imports/types';
import type { RayGroup } from '../kuberay/cluster';
import type { Field } from '../model/field';
import { formatQuantity, parseQuantity, type QuantityValue, UNIT, wholeUnits } from '../model/quantity';
import { integerOption, type RayStart } from './start';
import { maySetEnv } from './start/environment';

export const SMALLEST_OBJECT_STORE = 75 * 2 ** 20;
/** A store larger than this must fit in /dev/shm. */
export const LARGEST_STORE_ON_DISK = 1e10;
const LARGEST_DEFAULT_STORE = 200e9;
const DEFAULT_SHARE = 0.3;
const SIZING_VARIABLES = ['RAY_DEFAULT_OBJECT_STORE_MEMORY_PROPORTION', 'RAY_DEFAULT_OBJECT_STORE_MAX_MEMORY_BYTES'];

export function bytesOf(quantity: QuantityValue | undefined): number | undefined {
  const amount = quantity === undefined ? undefined : parseQuantity(quantity);
  return amount === undefined ? undefined : Number(wholeUnits(amount));
}

/** For a message: `4Gi`, or `1.2Gi` where no short quantity is exact. */
export function describeBytes(bytes: number): string {
  if (!Number.isFinite(bytes)) return String(bytes);
  const exact = formatQuantity(BigInt(Math.round(bytes)) * UNIT, 'memory');
  if (exact.length <= 7) return exact;
  return bytes < 2 ** 30 ? `${(bytes / 2 ** 20).toFixed(1)}Mi` : `${(bytes / 2 ** 30).toFixed(1)}Gi`;
}

/** The Ray container's memory limit in bytes. A limit of 0 is none. */
export function memoryLimitOf({ container }: RayGroup): number | undefined {
  return bytesOf(container.value?.resources?.limits?.memory) || undefined;
}

/** The size of the Ray container's /dev/shm in a pod as the operator builds it, if that states one. */
export function sharedMemoryOf({ value }: Field<PodTemplateSpec>): number | undefined {
  const mount = value.spec?.containers[0]?.volumeMounts?.find(({ mountPath }) => mountPath === '/dev/shm');
  const { emptyDir } = value.spec?.volumes?.find(({ name }) => name === mount?.name) ?? {};
  return emptyDir?.medium === 'Memory' ? bytesOf(emptyDir.sizeLimit) || undefined : undefined;
}

/** The most that a node's object store holds, and whether that is sure. Undefined if no bound is known. */
export function objectStoreOf(start: RayStart): { readonly bytes: number; readonly proven: boolean } | undefined {
  if (start.options.has('object-store-memory') || !start.complete) {
    const bytes = integerOption(start, 'object-store-memory');
    return bytes === undefined ? undefined : { bytes, proven: true };
  }
  const limit = memoryLimitOf(start.group);
  if (limit === undefined || start.group.container.value?.env?.some(({ name }) => SIZING_VARIABLES.includes(name))) {
    return undefined;
  }
  const bytes = Math.min(Math.floor(limit * DEFAULT_SHARE), LARGEST_DEFAULT_STORE);
  return { bytes, proven: !SIZING_VARIABLES.some((name) => maySetEnv(start.group, name)) };
}
