import fc from 'fast-check';
import { RULES } from '../../src/scheduling/rules';

/** The examples of every rule: between them they have each kind, and each field that a rule reads. */
export const CORPUS = RULES.flatMap(({ example }) => {
  const { bad, good, options } = example();
  return [bad, good].map((objects) => ({ objects, options }));
});

const NASTY_KEYS = ['__proto__', 'constructor', 'toString', 'length', ''];
const NASTY_VALUES: unknown[] = [
  ...[null, true, 0, -1, 0.5, 2147483647, 1e300],
  ...['', '0', '-1', '1e999999', '2147483647', '{', '"', '$(', 'a'.repeat(5000), '('.repeat(5000), ...NASTY_KEYS],
  ...[[], [null], [{}], {}],
];

type Slot = [parent: any, key: string];

function slotsOf(value: any): Slot[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key): Slot[] => [[value, key], ...slotsOf(value[key])]);
}

function put(parent: object, key: string, value: unknown) {
  Object.defineProperty(parent, key, {
    value: structuredClone(value),
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

const EDITS: ((slot: Slot, pick: <T>(from: T[]) => T, all: Slot[]) => void)[] = [
  ([parent, key]) => void (Array.isArray(parent) ? parent.splice(Number(key), 1) : Reflect.deleteProperty(parent, key)),
  ([parent, key], pick) => put(parent, key, pick(NASTY_VALUES)),
  // A value of the same type gets past the schema, and so reaches the later rules.
  ([parent, key], pick) => put(parent, key, pick(NASTY_VALUES.filter((value) => typeof value === typeof parent[key]))),
  ([parent, key], pick, all) =>
    put(parent, key, pick(all.map(([p, k]) => p[k]).filter((value) => typeof value === typeof parent[key]))),
  ([parent, key], pick) =>
    Array.isArray(parent)
      ? void parent.push(structuredClone(parent[Number(key)]))
      : put(parent, pick(NASTY_KEYS), parent[key]),
];

const edit = fc.record({ kind: fc.constantFrom(...EDITS), slot: fc.nat(), choice: fc.nat() });

/** Sets of objects from the corpus, with a few fields removed, replaced or repeated. */
export function mutated(prepare: (objects: any[]) => void = () => {}) {
  return fc.tuple(fc.nat(CORPUS.length - 1), fc.array(edit, { minLength: 1, maxLength: 3 })).map(([index, edits]) => {
    const objects: unknown[] = JSON.parse(JSON.stringify(CORPUS[index]!.objects));
    prepare(objects);
    for (const { kind, slot, choice } of edits) {
      const slots = slotsOf(objects);
      if (slots.length > 0) kind(slots[slot % slots.length]!, (from) => from[choice % from.length]!, slots);
    }
    return { objects, options: CORPUS[index]!.options };
  });
}

/** Calls `visit` on every list of containers in the objects. */
export function eachContainer(objects: unknown[], visit: (container: any) => void) {
  for (const [parent, key] of slotsOf(objects)) {
    if (key === 'containers' && Array.isArray(parent[key])) parent[key].forEach(visit);
  }
}
