// Affinity and spread depend on the pods that came before, so this places pods one at a time, as the scheduler does.
import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { type Batch, contentOf, emptyBatches, loaded, perNode, type Problem } from '../packing/problem';
import type { Packing } from '../packing/search';
import { hasLabel } from './cluster';
import type { Demand } from './demands';
import type { Layout } from './layout';
import { countsForSpread, domainsOf, maxSkewOf } from './relation-bounds';
import type { Relation } from './relations';

const MOST_PODS = 1000;
const MOST_STEPS = 1_000_000;

/** A label's value, or for the hostname, the node's place in the list. Undefined on a node without the label. */
type Domain = string | number | undefined;
type Filter = (node: Batch, position: number) => boolean;

/** Tries every order of the pods and every node for each, within bounds. The nodes' domains must be known. */
export function searchInTurn(layout: Layout, problem: Problem, relations: readonly Relation[]): Packing {
  const left = problem.items.map(({ count }) => count);
  if (left.reduce((sum, count) => sum + count, 0) > MOST_PODS) return { status: 'gave-up' };
  const run = new TurnSearch(layout, problem, relations, left);
  const batches = run.extend([]);
  return batches ? { status: 'packed', batches } : { status: run.steps < 0 ? 'gave-up' : 'impossible' };
}

class TurnSearch {
  steps = MOST_STEPS;
  private readonly deadEnds = new Set<string>();
  private readonly fresh: readonly Batch[];
  /** For each spread constraint, the bins that it counts and the number of their domains. */
  private readonly spreads: ReadonlyMap<Relation, { readonly bins: readonly boolean[]; readonly domains: number }>;

  constructor(
    private readonly layout: Layout,
    private readonly problem: Problem,
    private readonly relations: readonly Relation[],
    private readonly left: number[],
  ) {
    this.fresh = emptyBatches(problem);
    this.spreads = new Map(
      relations.map((relation) => {
        const bins = layout.classes.map((nodes) => countsForSpread(relation, nodes, layout) !== 'no');
        const counted = new Map(layout.classes.filter((_, bin) => bins[bin]).map((nodes) => [nodes, 0]));
        return [
          relation,
          { bins, domains: domainsOf(relation.key, counted).reduce((sum, { count }) => sum + count, 0) },
        ];
      }),
    );
  }

  /** @param used The nodes that hold pods so far, one batch for each. */
  extend(used: readonly Batch[]): readonly Batch[] | undefined {
    if (this.left.every((count) => count === 0)) return used;
    if (this.deadEnds.size > 0 && this.deadEnds.has(this.stateOf(used))) return undefined;
    for (const entry of this.problem.items.entries()) {
      const [index, item] = entry;
      const [left = 0, demand] = [this.left[index], this.layout.demands[index]];
      if (left === 0 || demand === undefined) continue;
      const filters = this.filtersFor(demand, used);
      const tried = new Set<string>();
      for (const [at, node] of this.candidates(used).entries()) {
        const position = Math.min(at, used.length);
        if (--this.steps < 0) return undefined;
        if (!filters.every((passes) => passes(node, position)) || perNode(item, node) === 0) continue;
        if (tried.size === tried.add(contentOf(node)).size) continue;
        this.left[index] = left - 1;
        const found = this.extend([...used.slice(0, position), loaded(node, entry, 1, 1), ...used.slice(position + 1)]);
        this.left[index] = left;
        if (found) return found;
      }
    }
    this.deadEnds.add(this.stateOf(used));
    return undefined;
  }

  private stateOf(used: readonly Batch[]): string {
    this.steps -= 20 * used.length;
    return used.map(contentOf).sort().join();
  }

  /** The nodes in use, then one empty node of each bin that has any left. */
  private candidates(used: readonly Batch[]): Batch[] {
    const taken = new Map<number, number>();
    for (const { bin } of used) taken.set(bin, (taken.get(bin) ?? 0) + 1);
    return [...used, ...this.fresh.filter(({ bin, count }) => count > (taken.get(bin) ?? 0))];
  }

  private filtersFor(demand: Demand, used: readonly Batch[]): Filter[] {
    const own = this.relations.filter(({ owner }) => owner === demand);
    const affinities = own.filter(({ kind }) => kind === 'affinity');
    const isFirst = affinities.every(
      ({ key, matched }) => matched.includes(demand) && this.tally(key, matched, used).size === 0,
    );
    const present = (key: string, pods: readonly Demand[], wanted: boolean): Filter => {
      const counts = this.tally(key, pods, used);
      return (node, position) => counts.has(this.domainOf(key, node, position)) === wanted;
    };
    const repelling = this.relations.filter(({ kind }) => kind === 'anti-affinity');
    return [
      ...(isFirst ? [] : affinities.map(({ key, matched }) => present(key, matched, true))),
      ...repelling.filter(({ owner }) => owner === demand).map(({ key, matched }) => present(key, matched, false)),
      ...repelling
        .filter(({ matched }) => matched.includes(demand))
        .map(({ key, owner }) => present(key, [owner], false)),
      ...own.filter(({ kind }) => kind === 'spread').map((relation) => this.withinSkew(relation, used)),
    ];
  }

  private withinSkew(relation: Relation, used: readonly Batch[]): Filter {
    const { key, owner, matched, field } = relation;
    const { bins, domains = 0 } = this.spreads.get(relation) ?? {};
    const counts = this.tally(key, matched, used, bins);
    const least = counts.size < domains || domains < (field.value.minDomains ?? 1) ? 0 : Math.min(...counts.values());
    const most = least + maxSkewOf(relation) - (matched.includes(owner) ? 1 : 0);
    return (node, position) => (counts.get(this.domainOf(key, node, position)) ?? 0) <= most;
  }

  /** The number of `pods` in each domain that has any. */
  private tally(
    key: string,
    pods: readonly Demand[],
    used: readonly Batch[],
    bins?: readonly boolean[],
  ): Map<Domain, number> {
    const indexes = pods.map((demand) => this.layout.demands.indexOf(demand));
    const counts = new Map<Domain, number>();
    used.forEach((node, position) => {
      const domain = bins?.[node.bin] === false ? undefined : this.domainOf(key, node, position);
      const held = indexes.reduce((sum, index) => sum + (node.held.get(index) ?? 0), 0);
      if (domain !== undefined && held > 0) counts.set(domain, (counts.get(domain) ?? 0) + held);
    });
    return counts;
  }

  private domainOf(key: string, { bin }: Batch, position: number): Domain {
    const group = this.layout.classes[bin]?.groups[0];
    if (key !== HOSTNAME_LABEL) return entryOf(group?.labels, key);
    return group && hasLabel(group, key) === 'yes' ? position : undefined;
  }
}
