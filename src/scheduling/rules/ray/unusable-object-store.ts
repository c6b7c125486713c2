import { envOf } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import {
  describeBytes,
  LARGEST_STORE_ON_DISK,
  memoryLimitOf,
  objectStoreOf,
  sharedMemoryOf,
  SMALLEST_OBJECT_STORE,
} from '../../ray/object-store';
import type { RayStart } from '../../ray/start';
import { literalEnv, maySetEnv } from '../../ray/start/environment';
import { groupPods } from '../../readers/ray/pods';
import type { Scope } from '../../scope';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

const SLOW_STORAGE_VARIABLE = 'RAY_OBJECT_STORE_ALLOW_SLOW_STORAGE';

export const unusableObjectStore = defineRule({
  id: 'unusable-object-store',
  severity: 'error',
  stage: 'ray',
  summary: "The object store is below Ray's minimum, or larger than the container's memory or /dev/shm.",
  explanation: `\`ray start\` exits if \`object-store-memory\` is under 75Mi, is more than the container's memory limit, or is
over 10 GB and more than /dev/shm. A smaller store that does not fit /dev/shm moves to disk, which is slow and gives a
warning. KubeRay sizes /dev/shm to the memory limit, else the request, unless the template mounts its own. With
\`plasma-directory\` only the minimum is checked.`,
  example: () =>
    workersExample(
      withParams({ 'object-store-memory': '6000000000' }),
      withParams({ 'object-store-memory': '1000000000' }),
    ),
  check: eachStart(function* (start, scope) {
    const bytes = objectStoreOf(start)?.bytes;
    const option = start.options.get('object-store-memory');
    if (bytes === undefined) return;
    if (bytes < SMALLEST_OBJECT_STORE) {
      yield {
        at: option?.at ?? start.group.container.at('resources', 'limits', 'memory'),
        message: `an object store of ${bytes} bytes is below Ray's minimum of 75Mi`,
        notes: option ? [] : ['by default the store gets 30% of the memory that is free'],
        help: option ? `give the size in bytes, at least ${SMALLEST_OBJECT_STORE}` : 'raise the memory limit',
        unproven: !option,
      };
    } else if (option && !start.options.has('plasma-directory')) {
      const fault = sizeFault(bytes, start, scope);
      if (fault) yield { at: option.at, ...fault, unproven: fault.unproven || !start.complete };
    }
  }),
});

function sizeFault(bytes: number, { cluster, group }: RayStart, { target }: Scope): Omit<Finding, 'at'> | undefined {
  const store = `the object store (${describeBytes(bytes)})`;
  const limit = memoryLimitOf(group);
  if (limit !== undefined && bytes > limit) {
    const message = `${store} is larger than the container's memory limit (${describeBytes(limit)})`;
    return { message, help: 'lower `object-store-memory`, to about a third of the limit, or raise the limit' };
  }
  const shared = sharedMemoryOf(groupPods(cluster, group, target).template);
  const allowsDisk = envOf(group, SLOW_STORAGE_VARIABLE) && literalEnv(group, SLOW_STORAGE_VARIABLE) !== '';
  if (shared === undefined || bytes <= shared || allowsDisk) return undefined;
  const isRefused = bytes > LARGEST_STORE_ON_DISK;
  return {
    message: `${store} does not fit in /dev/shm (${describeBytes(shared)})`,
    notes: [isRefused ? 'Ray refuses to put a store above 10 GB on disk' : 'Ray will put it on disk, which is slow'],
    help: 'lower `object-store-memory`, or raise the `sizeLimit` of the volume (by default the memory limit or request)',
    unproven: !isRefused || maySetEnv(group, SLOW_STORAGE_VARIABLE),
  };
}
