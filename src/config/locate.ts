// Rules read rendered objects, so a finding's path is not one in the file. This finds the prop behind it.
import { isDeepStrictEqual } from 'node:util';
import { PRIORITY_CLASS_LABEL, QUEUE_LABEL } from '../scheduling/kueue/queue-name';
import type { Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { valueAt } from './source';

/** The props that a field may come from, beside the prop of its own name. */
const SOURCES = new Map<string | number, readonly string[]>([
  ['groupName', ['name']],
  ['minReplicas', ['replicas']],
  ['maxReplicas', ['replicas']],
  ['nodeSelector', ['pool', 'compute']],
  ['tolerations', ['pool', 'compute']],
  ['image', ['pythonVersion', 'rayVersion']],
  ['memory', ['memoryPerCpu']],
  ['ephemeral-storage', ['ephemeralStorage']],
  ['nvidia.com/gpu', ['gpus']],
  ['limits', ['compute']],
  ['requests', ['compute']],
  ['volumeMounts', ['volumes']],
  ['serviceAccountName', ['serviceAccount']],
  ['authOptions', ['tokenAuth']],
  ['runtimeEnvYAML', ['runtimeEnv']],
  ['resourceGroups', ['pools']],
  [QUEUE_LABEL, ['queue']],
  [PRIORITY_CLASS_LABEL, ['priorityClass']],
]);

/** A field of a rendered object. */
interface Rendered {
  readonly object: unknown;
  readonly path: Path;
}

/** The path in the file of what gave a field: the prop where that can be told, and else the entry. */
export function propBehind(file: unknown, entry: Path, field: Rendered): Path {
  const { path } = field;
  if (valueAt(field.object, ['kind']) === 'Demands') return follow(file, [...entry, 'demands'], field, 1);
  const workload = entry.at(-2) === 'workerGroups' ? entry.slice(0, -2) : entry;
  const owner = path.includes('headGroupSpec') ? [...entry, 'head'] : entry;
  const isOfPod = path.includes('headGroupSpec') || path.includes('workerGroupSpecs');
  // A workload's name, labels and annotations are not those of its pods.
  const shared = isOfPod && !path.includes('metadata') ? [workload] : [];
  const found =
    inPatches(file, [owner, workload], field) ??
    [owner, ...shared].map((base) => inProps(file, base, field)).find(Boolean);
  return found ?? (valueAt(file, owner) === undefined || owner.length === 0 ? [...entry, 'name'] : owner);
}

/** A patch mirrors the end of the field's path, and holds its very value. */
function inPatches(file: unknown, owners: readonly Path[], field: Rendered): Path | undefined {
  const value = valueAt(field.object, field.path);
  for (const patch of owners.flatMap((owner) => ['podTemplate', 'spec'].map((key) => [...owner, key]))) {
    for (const depth of field.path.keys()) {
      const path = follow(file, patch, field, depth);
      const isWhole = path.length - patch.length === field.path.length - depth;
      if (isWhole && isDeepStrictEqual(valueAt(file, path) ?? undefined, value)) return path;
    }
  }
  return undefined;
}

/** Takes the field's keys from the last, since that says the most, and prefers a prop that leads all the way. */
function inProps(file: unknown, owner: Path, field: Rendered): Path | undefined {
  const candidates = field.path.flatMap((key, depth) => {
    const isOwnName = key !== 'name' || field.path.length === 2;
    const props = typeof key === 'string' && key !== 'spec' && isOwnName ? [key, ...(SOURCES.get(key) ?? [])] : [];
    const prop = props.find((each) => valueAt(file, [...owner, each]) !== undefined);
    return prop === undefined ? [] : [follow(file, [...owner, prop], field, depth + 1)];
  });
  return candidates.reverse().sort((a, b) => b.length - a.length)[0];
}

/** Goes down from `start` along the field's path from `depth`, for as long as the file has the same shape. */
function follow(file: unknown, start: Path, field: Rendered, depth: number): Path {
  const key = field.path[depth];
  if (key === undefined) return start;
  const written = valueAt(file, start);
  const step =
    typeof key === 'string' ? key : keyOfItem(written, valueAt(field.object, field.path.slice(0, depth + 1)));
  if (step === undefined || valueAt(written, [step]) === undefined) return start;
  return follow(file, [...start, step], field, depth + 1);
}

/** Derived items shift a list, so an item is known by its name or its content. `env` is written as a mapping. */
function keyOfItem(written: unknown, item: unknown): string | number | undefined {
  const name = valueAt(item, ['name']);
  if (isMapping(written)) return typeof name === 'string' ? name : undefined;
  const isSame = (each: unknown): boolean =>
    isDeepStrictEqual(each, item) || (name !== undefined && valueAt(each, ['name']) === name);
  return Array.isArray(written) ? written.findIndex(isSame) : undefined;
}
