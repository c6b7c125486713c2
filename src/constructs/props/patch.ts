import { isPlainObject } from './schemas';

/**
 * Any part of `T`, merged into what a construct derives. Objects merge and `null` removes a field. Containers, `env`,
 * volumes and worker groups merge by name, and tolerations add; other lists are replaced.
 */
export type Patch<T> = T extends readonly (infer Item)[]
  ? readonly Patch<Item>[]
  : T extends object
    ? { readonly [Key in keyof T]?: Patch<T[Key]> | null }
    : T;

interface ListRule {
  /** The field that tells items apart. Without one, items are added. */
  readonly key?: string;
  /** An item has one source, so a patch takes the place of its namesake. */
  readonly whole?: boolean;
}

const LIST_RULES = new Map<string, ListRule>([
  ['containers', { key: 'name' }],
  ['initContainers', { key: 'name' }],
  ['imagePullSecrets', { key: 'name' }],
  ['replicatedJobs', { key: 'name' }],
  ['workerGroupSpecs', { key: 'groupName' }],
  ['volumeMounts', { key: 'mountPath' }],
  ['ports', { key: 'containerPort' }],
  ['env', { key: 'name', whole: true }],
  ['volumes', { key: 'name', whole: true }],
  ['envFrom', {}],
  ['tolerations', {}],
]);

/** Merges the patches in order, and changes none of its arguments. */
export function applyPatches<T>(base: T, ...patches: readonly (Patch<NoInfer<T>> | undefined)[]): T {
  return patches.reduce<unknown>((result, patch) => merge(result, patch, ''), base) as T;
}

function merge(base: unknown, patch: unknown, field: string): unknown {
  if (patch === undefined) return base;
  if (Array.isArray(base) && Array.isArray(patch)) return mergeLists(base, patch, LIST_RULES.get(field));
  if (!isPlainObject(patch)) return patch;
  const merged = new Map(isPlainObject(base) ? Object.entries(base) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, merge(merged.get(key), value, key));
  }
  return Object.fromEntries(merged);
}

function mergeLists(base: unknown[], patch: unknown[], rule: ListRule | undefined): unknown[] {
  if (rule === undefined) return patch;
  const keyOf = (item: unknown): unknown =>
    rule.key !== undefined && isPlainObject(item) ? item[rule.key] : undefined;
  const merged = [...base];
  for (const item of patch) {
    const index = keyOf(item) === undefined ? -1 : base.findIndex((other) => keyOf(other) === keyOf(item));
    if (index < 0) merged.push(item);
    else merged[index] = rule.whole ? item : merge(merged[index], item, '');
  }
  return merged;
}
