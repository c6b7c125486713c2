/**
 * Computes a value once for each first argument, and forgets it with that argument.
 * Later arguments must follow from the first, as a workload's scope does.
 */
export function memoize<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const known = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    const computed = compute(key, ...rest);
    known.set(key, computed);
    return computed;
  };
}

/** The map's value for `key`, made and stored on first use. */
export function cached<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key);
  if (value !== undefined || map.has(key)) return value as Value;
  const made = make();
  map.set(key, made);
  return made;
}

const MOST_REMEMBERED = 10_000;
const LONGEST_REMEMBERED = 300;

/** For a pure function of short texts that a fleet repeats, such as quantities and label keys. Its memory is bounded. */
export function remember<Key extends string | number, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    const computed = compute(key);
    if (known.size === MOST_REMEMBERED) known.clear();
    if (String(key).length <= LONGEST_REMEMBERED) known.set(key, computed);
    return computed;
  };
}

/** As `flatMap`, for any iterables. It is several times quicker where nearly all of them are empty. */
export function collect<Item, Found>(items: Iterable<Item>, find: (item: Item) => Iterable<Found>): Found[] {
  const all: Found[] = [];
  for (const item of items) {
    const some = find(item);
    if (!Array.isArray(some) || some.length > 0) for (const found of some) all.push(found as Found);
  }
  return all;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
