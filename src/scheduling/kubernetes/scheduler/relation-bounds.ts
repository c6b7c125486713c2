// The most pods that one relation leaves room for, from the room in each of its domains.
import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import { allOf, type Match } from '../node-affinity';
import { type Problem, times } from '../packing/problem';
import { hasLabel, type NodeClass } from './cluster';
import { isSelected, isTolerated, keyedRelations, type Layout, roomByClass } from './layout';
import type { Relation } from './relations';

/** Domains of one topology key that each have the same room. */
export interface Domains {
  readonly classes: readonly [NodeClass, ...NodeClass[]];
  /** The label's value, where it is one domain with a known value. */
  readonly value?: string;
  readonly count: number;
  readonly room: number;
}

/** Whether it is known which domain of `key` each of the nodes is in, if any. */
export function hasKnownDomain({ groups: [group] }: NodeClass, key: string): boolean {
  if (key === HOSTNAME_LABEL) return group.limits === undefined;
  return hasLabel(group, key) !== 'maybe';
}

export function domainsOf(key: string, room: ReadonlyMap<NodeClass, number>): Domains[] {
  const labelled = [...room.keys()].filter(({ groups, count }) => count > 0 && hasLabel(groups[0], key) === 'yes');
  const roomOf = (nodes: NodeClass): number => room.get(nodes) ?? 0;
  if (key === HOSTNAME_LABEL) {
    return labelled.map((nodes) => ({
      classes: [nodes],
      count: nodes.count,
      room: roomOf(nodes) === Infinity ? Infinity : roomOf(nodes) / nodes.count,
    }));
  }
  return [...groupBy(labelled, ({ groups }) => entryOf(groups[0].labels, key))].map(([value, classes]) => ({
    classes,
    value,
    count: 1,
    room: classes.reduce((sum, nodes) => sum + roomOf(nodes), 0),
  }));
}

/** Whether a spread constraint counts these nodes. By default taints and free room play no part. */
export function countsForSpread({ owner, field }: Relation, nodes: NodeClass, layout: Layout): Match {
  const { nodeAffinityPolicy, nodeTaintsPolicy } = field.value;
  const spreads = keyedRelations(layout, owner).filter(({ kind }) => kind === 'spread');
  return allOf([
    nodeAffinityPolicy === 'Ignore' ? 'yes' : isSelected(layout, owner, nodes),
    nodeTaintsPolicy === 'Honor' ? isTolerated(layout, owner, nodes) : 'yes',
    ...spreads.map(({ key }) => hasLabel(nodes.groups[0], key)),
  ]);
}

/** The room for a relation's owner on the nodes that the relation looks at. */
export function roomUnder(relation: Relation, layout: Layout, problem: Problem): ReadonlyMap<NodeClass, number> {
  const room = roomByClass(layout, problem, relation.owner);
  if (relation.kind !== 'spread') return room;
  return new Map([...room].filter(([nodes]) => countsForSpread(relation, nodes, layout) !== 'no'));
}

/** Never below the true figure: Infinity where nothing is proven. */
export function relationBound(relation: Relation, layout: Layout, problem: Problem): number {
  const { kind, key, owner, matched } = relation;
  const room = roomUnder(relation, layout, problem);
  const usable = [...room].flatMap(([nodes, pods]) => (pods > 0 ? nodes : []));
  if (usable.some((nodes) => !hasKnownDomain(nodes, key)))
    return kind === 'anti-affinity' && matched.includes(owner) ? mostDomains(usable, key) : Infinity;
  const domains = domainsOf(key, room);
  const others = matched.reduce((sum, demand) => sum + (demand === owner ? 0 : demand.count), 0);
  const matchesItself = matched.includes(owner);

  if (kind === 'affinity') return roomInLargest(domains, others + (matchesItself ? 1 : 0));
  if (!matchesItself) return Infinity;
  if (kind === 'spread') return roomUpTo(domains, emptiest(relation, domains, layout, others) + maxSkewOf(relation));
  const unlabelled = [...room].filter(([{ groups }]) => hasLabel(groups[0], key) === 'no');
  return unlabelled.reduce((sum, [, pods]) => sum + pods, roomUpTo(domains, 1));
}

/** How many values of a label the nodes can have among them, as when Karpenter pools list their zones. */
function mostDomains(classes: readonly NodeClass[], key: string): number {
  const choices = classes
    .flatMap(({ groups }) => groups)
    .map(({ labels, openLabel }) => {
      const value = entryOf(labels, key);
      return value === undefined ? openLabel(key)?.find(({ operator }) => operator === 'In')?.values : [value];
    });
  return key === HOSTNAME_LABEL || choices.includes(undefined) ? Infinity : new Set(choices.flat()).size;
}

export function maxSkewOf({ field }: Relation): number {
  return field.value.maxSkew ?? 1;
}

function roomUpTo(domains: readonly Domains[], most: number): number {
  return domains.reduce((sum, { count, room }) => sum + times(count, Math.min(room, most)), 0);
}

function roomInLargest(domains: readonly Domains[], wanted: number): number {
  let [left, total] = [wanted, 0];
  for (const { count, room } of [...domains].sort((a, b) => (a.room > b.room ? -1 : 1))) {
    const taken = Math.min(left, count);
    total += times(taken, room);
    left -= taken;
  }
  return total;
}

/** The highest that the lowest count of any domain can get. A pool may have no nodes, so only listed ones hold it down. */
function emptiest(relation: Relation, domains: readonly Domains[], layout: Layout, others: number): number {
  const { key, field } = relation;
  const isCounted = (nodes: NodeClass): Match => countsForSpread(relation, nodes, layout);
  const mayBeMore = layout.classes.some((nodes) => !hasKnownDomain(nodes, key) && isCounted(nodes) !== 'no');
  if (!mayBeMore && domains.reduce((sum, { count }) => sum + count, 0) < (field.value.minDomains ?? 1)) return 0;
  const certain = domains.filter(({ classes }) =>
    classes.some((nodes) => nodes.groups[0].hosts && isCounted(nodes) === 'yes'),
  );
  return certain.reduce((least, { room }) => Math.min(least, room + others), Infinity);
}
