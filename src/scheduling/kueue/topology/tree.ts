import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import type { NodeGroup } from '../../model/node-group';
import { type Resources, scaleResources, sumResources } from '../../model/resources';

/** Stands for the size of a pool with no limit, and keeps the arithmetic finite. */
export const UNLIMITED_NODES = 2 ** 31;

/** A domain at the finest level: one host, or the sum of several where the levels stop short of hosts. */
export interface Leaf {
  readonly groups: readonly [NodeGroup, ...NodeGroup[]];
  /** How many nodes it has of each group. */
  readonly counts: readonly number[];
  readonly free: Resources;
}

export interface Branch {
  readonly runs: readonly Run[];
}

/** Immutable, so that identical domains are one object and a trial placement costs no copy. */
export type Domain = Leaf | Branch;

/** Identical siblings that are neighbours in the order of their names. */
export interface Run {
  readonly domain: Domain;
  readonly count: number;
  readonly nameOf: (index: number) => string;
}

/** Some nodes of one group on their way down the levels. */
interface Nodes {
  readonly group: NodeGroup;
  readonly count: number;
  /** The one listed node that this is. */
  readonly hostname?: string;
  /** How many of a pool's own levels have divided it so far. */
  readonly poolDepth: number;
}

export function isLeaf(domain: Domain): domain is Leaf {
  return 'free' in domain;
}

/** One leaf for each run of identical ones. */
export function leavesOf(domain: Domain): Leaf[] {
  return isLeaf(domain) ? [domain] : domain.runs.flatMap((run) => leavesOf(run.domain));
}

/** Kueue leaves out a node that has no label for one of the levels. */
export function levelLackedBy(group: NodeGroup, levels: readonly string[]): string | undefined {
  return levels.find((level) => entryOf(group.labels, level) === undefined && group.openLabel(level) === undefined);
}

/** The level at which a pool has domains whose number or size it does not state, if there is one. */
export function levelUnsizedIn(group: NodeGroup, levels: readonly string[]): string | undefined {
  const isSized = (level: string): boolean => group.topology?.some(({ label }) => label === level) ?? false;
  return levels.find(
    (level) => level !== HOSTNAME_LABEL && entryOf(group.labels, level) === undefined && !isSized(level),
  );
}

/** @param freeOn What one node of a group has free. */
export function buildTree(
  groups: readonly NodeGroup[],
  levels: readonly string[],
  freeOn: (group: NodeGroup) => Resources,
): Branch {
  const leafOf = ([first, ...others]: readonly [Nodes, ...Nodes[]]): Leaf => ({
    groups: [first.group, ...others.map(({ group }) => group)],
    counts: [first, ...others].map(({ count }) => count),
    free:
      others.length === 0 && first.count === 1
        ? freeOn(first.group)
        : sumResources([first, ...others].map(({ group, count }) => scaleResources(freeOn(group), count))),
  });

  const domainOf = (nodes: readonly [Nodes, ...Nodes[]], depth: number): Domain =>
    depth === levels.length ? leafOf(nodes) : branchOf(nodes, depth);

  const branchOf = (nodes: readonly Nodes[], depth: number): Branch => {
    const level = levels[depth] ?? '';
    const byValue = groupBy(nodes, ({ group, hostname }) =>
      level === HOSTNAME_LABEL && hostname !== undefined ? hostname : entryOf(group.labels, level),
    );
    const named = [...byValue]
      .flatMap(([name, members]) => (name === undefined ? [] : [{ name, domain: domainOf(members, depth + 1) }]))
      .sort(byName);
    const numbered = (byValue.get(undefined) ?? []).map((pool): Run => {
      const { parts, each } = divide(pool, level);
      return { domain: domainOf([each], depth + 1), count: parts, nameOf: (index) => `#${index + 1}` };
    });
    return { runs: [...mergeNeighbours(named), ...numbered] };
  };

  const endsInHosts = levels.at(-1) === HOSTNAME_LABEL;
  const nodesOf = (group: NodeGroup): Nodes[] =>
    group.hosts && endsInHosts
      ? group.hosts.map(({ hostname }) => ({ group, count: 1, hostname, poolDepth: 0 }))
      : [{ group, count: Math.min(group.count, UNLIMITED_NODES), poolDepth: 0 }];
  return branchOf([...groups].sort(byName).flatMap(nodesOf), 0);
}

/** Kueue compares names byte by byte. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** Splits a pool's nodes into the equal domains of one level, taking in any of its own levels that lie between. */
function divide(pool: Nodes, level: string): { parts: number; each: Nodes } {
  const ownLevels = pool.group.topology ?? [];
  const poolDepth = Math.max(pool.poolDepth, ownLevels.findIndex(({ label }) => label === level) + 1);
  const parts =
    level === HOSTNAME_LABEL
      ? pool.count
      : ownLevels.slice(pool.poolDepth, poolDepth).reduce((product, { size }) => product * size, 1);
  const count = pool.count === UNLIMITED_NODES && level !== HOSTNAME_LABEL ? pool.count : Math.ceil(pool.count / parts);
  return { parts, each: { group: pool.group, count, poolDepth } };
}

function mergeNeighbours(siblings: readonly { name: string; domain: Domain }[]): Run[] {
  const merged: { domain: Domain; names: string[] }[] = [];
  for (const { name, domain } of siblings) {
    const last = merged.at(-1);
    if (last && areTwinHosts(last.domain, domain)) last.names.push(name);
    else merged.push({ domain, names: [name] });
  }
  return merged.map(({ domain, names }) => ({ domain, count: names.length, nameOf: (index) => names[index] ?? '' }));
}

function areTwinHosts(a: Domain, b: Domain): boolean {
  return isLeaf(a) && isLeaf(b) && a.free === b.free && a.groups[0] === b.groups[0];
}

/** Room that pods take on the leaf at `indexes`, which count siblings from 0 at each level. */
export interface Use {
  readonly indexes: readonly number[];
  readonly resources: Resources;
}

/** The tree with that room taken. */
export function occupy(branch: Branch, uses: readonly Use[], depth = 0): Branch {
  const bySibling = [...groupBy(uses, ({ indexes }) => indexes[depth] ?? 0)].sort(([a], [b]) => b - a);
  const runs: Run[] = [];
  let start = 0;
  for (const run of branch.runs) {
    if ((bySibling.at(-1)?.[0] ?? Infinity) >= start + run.count) {
      runs.push(run);
      start += run.count;
      continue;
    }
    let done = 0;
    const keep = (count: number, domain = run.domain): void => {
      const offset = done;
      if (count > 0)
        runs.push(count === run.count ? { ...run, domain } : { domain, count, nameOf: (i) => run.nameOf(offset + i) });
      done += count;
    };
    for (let next = bySibling.at(-1); next && next[0] < start + run.count; bySibling.pop(), next = bySibling.at(-1)) {
      keep(next[0] - start - done);
      keep(1, isLeaf(run.domain) ? occupyLeaf(run.domain, next[1]) : occupy(run.domain, next[1], depth + 1));
    }
    keep(run.count - done);
    start += run.count;
  }
  return { runs };
}

function occupyLeaf({ groups, counts, free }: Leaf, uses: readonly Use[]): Leaf {
  const used = sumResources(uses.map(({ resources }) => resources));
  return { groups, counts, free: new Map([...free].map(([name, amount]) => [name, amount - (used.get(name) ?? 0n)])) };
}
