// The fields in which two values differ, as the API server and the operators would see them.
import type { Schema } from '../kubernetes/schema/schema';
import { schemaAt } from '../kubernetes/schema/schema';
import { formatPath, type Path } from '../model/field';
import { entryOf } from '../model/labels';
import { isMapping } from '../model/mapping';
import { parseNanos, type QuantityValue } from '../model/quantity';

export interface Delta {
  /** With the indexes of the new value, but for the last one of an item that is gone. */
  readonly path: Path;
  /** The path without indexes: `spec.workerGroupSpecs[].replicas`. */
  readonly shape: string;
  readonly before: unknown;
  readonly after: unknown;
  readonly schema?: Schema;
  /** `order`: a list has its items in another order. `spelling`: an equal value that Go would write differently. */
  readonly only?: 'order' | 'spelling';
}

/** Below this, values are compared whole, so that a cyclic one ends. */
const DEEPEST = 100;
/** The structs that Go holds by value, so that an empty one is the same as none. */
const PLAIN_STRUCTS = new Set<unknown>(['metadata', 'resources', 'scaleStrategy', 'spec']);
const ITEM_KEYS = ['groupName', 'name'];

export function deltasOf(before: unknown, after: unknown, schema?: Schema, path: Path = []): Delta[] {
  if (Object.is(before ?? '', after ?? '') && (schema !== undefined || Object.is(before, after))) return [];
  const whole = (only?: Delta['only']): Delta[] => {
    const shape = formatPath(path).replace(/\[\d+\]/g, '[]');
    return [{ path, shape, before, after, schema, only }];
  };
  const isItem = typeof path.at(-1) === 'number';
  if (path.length > DEEPEST || (isItem && (before === undefined || after === undefined))) return whole();

  const [was, is] = [before ?? emptyLike(after), after ?? emptyLike(before)];
  if (Array.isArray(was) && Array.isArray(is)) return listDeltas(was, is, schema, path, whole);
  if (isMapping(was) && isMapping(is)) {
    const keys = [...new Set([...Object.keys(is), ...Object.keys(was)])];
    const inner = keys.flatMap((key) =>
      deltasOf(entryOf(was, key), entryOf(is, key), schema && schemaAt(schema, [key]), [...path, key]),
    );
    // KubeRay fills in missing start parameters on a RayCluster, but hashes those of a RayService as they are.
    const isParams = path[1] === 'rayClusterConfig' && path.at(-1) === 'rayStartParams';
    if (inner.length === 0 && isParams && !(before && after)) return whole('spelling');
    const appears = schema?.type === 'object' && !(before && after) && !PLAIN_STRUCTS.has(path.at(-1));
    return inner.length === 0 && appears ? whole() : inner;
  }
  if (schema?.type !== 'quantity' || !isSameQuantity(before, after)) return whole();
  return String(before).endsWith('i') === String(after).endsWith('i') ? [] : whole('spelling');
}

function emptyLike(value: unknown): unknown {
  if (Array.isArray(value)) return [];
  return isMapping(value) ? {} : undefined;
}

function isSameQuantity(before: unknown, after: unknown): boolean {
  const amount = parseNanos(before as QuantityValue);
  return amount !== undefined && amount === parseNanos(after as QuantityValue);
}

/** Items that have names are matched by name, and others by position. */
function listDeltas(
  was: readonly unknown[],
  is: readonly unknown[],
  schema: Schema | undefined,
  path: Path,
  whole: (only?: 'order') => Delta[],
): Delta[] {
  const itemDeltas = (before: unknown, after: unknown, index: number): Delta[] =>
    deltasOf(before, after, schema && schemaAt(schema, [0]), [...path, index]);
  const [oldItems, newItems] = [byName(was), byName(is)];
  if (!oldItems || !newItems) {
    return was.length === is.length ? is.flatMap((item, index) => itemDeltas(was[index], item, index)) : whole();
  }
  const keptOrder = [...newItems.keys()].filter((name) => oldItems.has(name));
  const isInOrder = [...oldItems.keys()]
    .filter((name) => newItems.has(name))
    .every((name, at) => name === keptOrder[at]);
  return [
    ...[...oldItems].flatMap(([name, item], index) => (newItems.has(name) ? [] : itemDeltas(item, undefined, index))),
    ...[...newItems].flatMap(([name, item], index) => itemDeltas(oldItems.get(name), item, index)),
    ...(isInOrder ? [] : whole('order')),
  ];
}

function byName(items: readonly unknown[]): Map<string | undefined, unknown> | undefined {
  const named = new Map(items.map((item) => [nameOfItem(item), item]));
  return named.size === items.length && !named.has(undefined) ? named : undefined;
}

export function nameOfItem(item: unknown): string | undefined {
  const names = isMapping(item) ? ITEM_KEYS.map((key) => item[key]) : [];
  return names.find((name) => typeof name === 'string');
}

/** Whether the delta is at or below one of these fields of `parent`. */
export function isUnder({ shape }: Delta, parent: string, ...fields: readonly string[]): boolean {
  const roots = fields.length === 0 ? [parent] : fields.map((field) => `${parent}.${field}`);
  return roots.some((root) => shape.startsWith(root) && /^$|^[.[]/.test(shape.slice(root.length)));
}
