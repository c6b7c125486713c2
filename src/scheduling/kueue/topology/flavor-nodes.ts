import type { PodSpec, Toleration } from '../../../imports/types';
import { inventoryOf } from '../../inventory';
import { daemonSetLoad } from '../../kubernetes/daemon-sets';
import { selectsNodes } from '../../kubernetes/node-affinity';
import { blockingTaints } from '../../kubernetes/taints';
import { HOSTNAME_LABEL } from '../../model/labels';
import { cached, memoize } from '../../model/memoize';
import type { NodeGroup } from '../../model/node-group';
import { describeResources, type Resources } from '../../model/resources';
import type { Scope } from '../../scope';
import { levelsOf } from './objection';
import { type Branch, buildTree, leavesOf, levelLackedBy, levelUnsizedIn } from './tree';

/** The nodes of one flavor with a topology, as Kueue arranges them. */
export class FlavorNodes {
  /** The groups that have the flavor's labels, whether or not they count. */
  readonly labelled: readonly NodeGroup[];
  /** Those of them that are in the tree. */
  readonly groups: readonly NodeGroup[];
  readonly endsInHosts: boolean;
  /** Flavors whose leaves are the hosts of one Topology share a tree, and so use up each other's room. */
  readonly tree: Branch;
  private readonly usable = new Map<string, ReadonlySet<NodeGroup>>();

  constructor(
    readonly name: string,
    readonly levels: readonly string[],
    private readonly spec: { nodeLabels?: Readonly<Record<string, string>>; tolerations?: readonly Toleration[] },
    all: readonly NodeGroup[],
    scope: Scope,
  ) {
    const counts = (group: NodeGroup): boolean => group.ready && group.count > 0 && !levelLackedBy(group, levels);
    this.labelled = all.filter((group) => selectsNodes({ nodeSelector: spec.nodeLabels }, group) !== 'no');
    this.groups = this.labelled.filter(counts);
    this.endsInHosts = levels.at(-1) === HOSTNAME_LABEL;
    const build = (groups: readonly NodeGroup[]): Branch => buildTree(groups, levels, freeRoom(scope));
    this.tree = this.endsInHosts
      ? cached(hostTrees(scope), levels.join(' '), () => build(all.filter(counts)))
      : build(this.groups);
  }

  tolerationsOf(pod: PodSpec): Toleration[] {
    return [...(pod.tolerations ?? []), ...(this.spec.tolerations ?? [])];
  }

  /** Kueue looks at a pod's selectors and tolerations only where the leaves are hosts. */
  usableBy(pod: PodSpec): ReadonlySet<NodeGroup> {
    const signature = JSON.stringify([pod.nodeSelector, pod.affinity?.nodeAffinity, pod.tolerations]);
    const takes = (group: NodeGroup): boolean =>
      selectsNodes(pod, group) !== 'no' && blockingTaints(group.taints, this.tolerationsOf(pod)).length === 0;
    return cached(this.usable, signature, () => new Set(this.endsInHosts ? this.groups.filter(takes) : this.groups));
  }

  /** The nodes of one leaf, by the `pool` that its domain is reported under. A pool's leaves are all alike. */
  leafNodes(pool: string): readonly NodeGroup[] {
    return nodesByPool(this.tree).get(pool) ?? [];
  }

  /** Why the tree is only a guess at the real one, if it is. */
  get doubt(): string | undefined {
    for (const group of this.groups) {
      if (group.allocatable.size === 0) return `${group.description} does not state the size of its nodes`;
      const unsized = levelUnsizedIn(group, this.levels);
      if (unsized !== undefined) return `${group.description} does not say how its nodes divide by \`${unsized}\``;
    }
    return undefined;
  }

  /**
   * Whether a refusal here is a refusal on the real nodes. A pool does not name its domains: two pools may share
   * one, and ties between their hosts, which decide what later pods find, may fall either way.
   */
  provesRefusal(afterOtherPods: boolean): boolean {
    const pools = this.groups.filter(({ hosts }) => hosts === undefined);
    if (this.groups.length <= 1 || pools.length === 0) return true;
    const hasUnnamedDomains = ({ labels }: NodeGroup): boolean =>
      this.levels.some((level) => level !== HOSTNAME_LABEL && !Object.hasOwn(labels, level));
    return !afterOtherPods && !pools.some(hasUnnamedDomains);
  }
}

const nodesByPool = memoize((tree: Branch): ReadonlyMap<string, readonly NodeGroup[]> => {
  const leaves = new Map(leavesOf(tree).map((leaf) => [leaf.groups[0].name, leaf]));
  return new Map(
    [...leaves].map(([pool, { groups, counts }]) => [
      pool,
      groups.map((group, index) => ({ ...group, count: counts[index] ?? 0 })),
    ]),
  );
});

const hostTrees = memoize<Scope, [], Map<string, Branch>>(() => new Map());
const flavorsSeen = memoize<Scope, [], Map<string, FlavorNodes | string>>(() => new Map());

/** Equal amounts come back as one object, so that what fits in them is counted once. */
const freeRoom = memoize((scope: Scope): ((group: NodeGroup) => Resources) => {
  const distinct = new Map<string, Resources>();
  return memoize((group: NodeGroup) => {
    const taken = daemonSetLoad(group, scope);
    const free = new Map([...group.allocatable].map(([name, amount]) => [name, amount - (taken.get(name) ?? 0n)]));
    return cached(distinct, `${group.manifest.type} ${describeResources(free)}`, () => free);
  });
});

/** A flavor's nodes, or why they are not known. */
export function flavorNodes(flavor: string, scope: Scope): FlavorNodes | string {
  return cached(flavorsSeen(scope), flavor, () => {
    const inventory = inventoryOf(scope);
    if (!inventory.known) return inventory.reason;
    const spec = scope.find('ResourceFlavor', flavor)?.body.spec ?? {};
    const topology = scope.find('Topology', spec.topologyName ?? '');
    if (topology === undefined) return `the Topology of flavor \`${flavor}\` is not known`;
    const nodes = new FlavorNodes(flavor, levelsOf(topology), spec, inventory.groups, scope);
    return nodes.doubt ?? nodes;
  });
}
