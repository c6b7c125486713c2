import type { IConstruct } from 'constructs';
import { groupOf } from '../scheduling/model/kinds';
import { groupBy } from '../scheduling/model/memoize';
import { isUnresolved } from '../scheduling/model/unresolved';
import { WORKLOAD_KINDS } from '../scheduling/readers';
import type { Item } from './deployment';
import { referencesOf } from './references';

/** What shapes or guards the pods of its namespace, though nothing names it. */
const NAMESPACE_POLICIES = ['LimitRange', 'ResourceQuota', 'NetworkPolicy'];

type Graph = ReadonlyMap<Item, Set<Item>>;

/** Each item with those that must exist before it, all of which come earlier in the map. */
export function inOrder(app: IConstruct, items: readonly Item[]): Graph {
  const graph: Graph = new Map(items.map((item) => [item, new Set()]));
  const link = (from: Item, to: Item): boolean => !reaches(graph, to, from) && graph.get(from)?.add(to) !== undefined;

  for (const [from, to] of declaredEdges(app, items)) {
    if (link(from, to)) continue;
    const [one, other] = [from, to].map(({ apiObject }) => apiObject.node.path);
    throw new Error(`\`${one}\` and \`${other}\` depend on each other; remove one \`addDependency\``);
  }
  // An inferred edge gives way to the user's own order.
  const needsOf = inferredNeeds(items);
  for (const item of items) for (const need of needsOf(item)) link(item, need);

  const sorted = new Map<Item, Set<Item>>();
  const visit = (item: Item): void => {
    if (sorted.has(item)) return;
    const needs = graph.get(item) ?? new Set();
    needs.forEach(visit);
    sorted.set(item, needs);
  };
  items.forEach(visit);
  return sorted;
}

function reaches(graph: Graph, from: Item, to: Item): boolean {
  const seen = new Set([from]);
  for (const item of seen) for (const next of graph.get(item) ?? []) seen.add(next);
  return seen.has(to);
}

/** What `addDependency` asks for, between the objects in the two constructs. */
function declaredEdges(app: IConstruct, items: readonly Item[]): (readonly [Item, Item])[] {
  const byConstruct = new Map<IConstruct, Item>(items.map((item) => [item.apiObject, item]));
  const itemsIn = ({ node }: IConstruct): Item[] => node.findAll().flatMap((each) => byConstruct.get(each) ?? []);
  return app.node.findAll().flatMap((source) =>
    source.node.dependencies.flatMap((target) => {
      // Where one construct holds the other, the shared objects belong to the inner one.
      const without = (outer: IConstruct, inner: IConstruct): Item[] => {
        const excluded = new Set(inner.node.scopes.includes(outer) ? itemsIn(inner) : []);
        return itemsIn(outer).filter((item) => !excluded.has(item));
      };
      const needs = without(target, source);
      return without(source, target).flatMap((from) => needs.map((to) => [from, to] as const));
    }),
  );
}

function inferredNeeds(items: readonly Item[]): (item: Item) => Item[] {
  const byKind = groupBy(items, ({ manifest }) => manifest.kind);
  const ofKind = (kind: string): Item[] => byKind.get(kind) ?? [];
  const mayEqual = (one: string, other: string): boolean => one === other || isUnresolved(one) || isUnresolved(other);

  return ({ manifest }) => {
    const isInReach = ({ manifest: { reference } }: Item): boolean =>
      reference.namespace === undefined || mayEqual(reference.namespace, manifest.namespace);
    const named = referencesOf(manifest).flatMap(({ kind, name }) => {
      const candidates = ofKind(kind).filter((each) => mayEqual(each.manifest.name, name) && isInReach(each));
      const exact = candidates.filter((each) => each.manifest.name === name);
      return exact.length > 0 ? exact : candidates;
    });
    const definitions = ofKind('CustomResourceDefinition').filter(
      ({ manifest: { root } }) =>
        root.at('spec', 'group').value === groupOf(manifest.apiVersion) &&
        root.at('spec', 'names', 'kind').value === manifest.kind,
    );
    const isWorkload = WORKLOAD_KINDS.some((kind) => kind === manifest.type);
    return [...named, ...definitions, ...(isWorkload ? NAMESPACE_POLICIES.flatMap(ofKind).filter(isInReach) : [])];
  };
}
