import type { ResourceQuota } from '../../imports/types';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { cached, memoize } from '../model/memoize';
import { parseQuantity, type QuantityValue, UNIT, wholeUnits } from '../model/quantity';
import { holdsUnresolved, isUnresolved } from '../model/unresolved';
import type { Scope } from '../scope';
import { type Doubt, unresolvedDoubt } from './cause';
import { type QuotaHolder, quotaHolderOf } from './queue-objects';

/** What a ClusterQueue can get of one resource in one flavor, while the rest of its cohort is idle. */
export interface Quota {
  readonly resource: string;
  readonly field: Field<ResourceQuota>;
  readonly nominal: bigint;
  readonly ceiling: bigint;
  /** How far up the tree a total has to borrow: the first tier that holds it tells. Height 0 is no borrowing. */
  readonly tiers: readonly { readonly upTo: bigint; readonly height: number }[];
}

/** A ClusterQueue or a cohort. A cohort that is only named has no object. */
interface TreeNode {
  readonly name: string;
  holder?: QuotaHolder;
  parent?: TreeNode;
  readonly children: TreeNode[];
}

/** One node's part in one flavor and resource. */
interface Share {
  /** Its own quota and all that its children lend. */
  readonly subtree: bigint;
  /** The part of that which it does not lend. */
  readonly kept: bigint;
  readonly borrowingLimit?: bigint;
}

const NO_SHARE: Share = { subtree: 0n, kept: 0n };

const treeOf = memoize((scope: Scope): ReadonlyMap<Manifest, TreeNode> => {
  const cohorts = new Map<string, TreeNode>();
  const cohort = (name: string): TreeNode => cached(cohorts, name, () => ({ name, children: [] }));
  const nodes = new Map<Manifest, TreeNode>();
  for (const kind of ['ClusterQueue', 'Cohort'] as const) {
    for (const manifest of scope.all(kind).filter((each) => scope.find(kind, each.name) === each)) {
      const node: TreeNode = kind === 'Cohort' ? cohort(manifest.name) : { name: manifest.name, children: [] };
      node.holder = quotaHolderOf(manifest);
      node.parent = node.holder.parent.value ? cohort(node.holder.parent.value) : undefined;
      node.parent?.children.push(node);
      nodes.set(manifest, node);
    }
  }
  return nodes;
});

/** The node and its ancestors, each once even if they form a cycle. */
function lineOf(manifest: Manifest, scope: Scope): TreeNode[] {
  const line = new Set<TreeNode>();
  for (let node = treeOf(scope).get(manifest); node && !line.has(node); node = node.parent) line.add(node);
  return [...line];
}

/** The cohorts above an object that are their own ancestors, from the one whose name sorts first. */
export function cycleAbove(manifest: Manifest, scope: Scope): QuotaHolder[] {
  const line = lineOf(manifest, scope);
  const entry = line.at(-1)?.parent;
  if (entry === undefined) return [];
  const cycle = line.slice(line.indexOf(entry));
  const first = cycle.indexOf(cycle.reduce((a, b) => (b.name < a.name ? b : a)));
  return [...cycle.slice(first), ...cycle.slice(0, first)].flatMap(({ holder }) => holder ?? []);
}

/** A queue's quota for the entry at `field`. The cohorts above it must form no cycle. */
export function quotaOf(flavor: string, field: Field<ResourceQuota>, scope: Scope): Quota {
  const resource = field.value.name;
  const line = lineOf(field.manifest, scope).map((node) => ({
    ...(sharesOf(node).get(shareKey(flavor, resource)) ?? NO_SHARE),
    height: heightOf(node),
  }));
  const ceiling = line.reduceRight<bigint | undefined>((above, { subtree, kept, borrowingLimit }) => {
    if (above === undefined) return subtree;
    const isLimited = borrowingLimit !== undefined && subtree + borrowingLimit < kept + above;
    return isLimited ? subtree + borrowingLimit : kept + above;
  }, undefined);

  let keptBelow = 0n;
  const tiers = line.map(({ subtree, kept, height }) => {
    const upTo = keptBelow + subtree;
    keptBelow += kept;
    return { upTo, height };
  });
  return { resource, field, nominal: line[0]?.subtree ?? 0n, ceiling: ceiling ?? 0n, tiers };
}

function shareKey(flavor: string, resource: string): string {
  return `${flavor} ${resource}`;
}

const sharesOf = memoize((node: TreeNode): ReadonlyMap<string, Share> => {
  const lent = new Map<string, bigint>();
  for (const child of node.children) {
    for (const [key, { subtree, kept }] of sharesOf(child)) lent.set(key, (lent.get(key) ?? 0n) + subtree - kept);
  }
  const shares = new Map<string, Share>([...lent].map(([key, subtree]) => [key, { subtree, kept: 0n }]));
  for (const flavor of (node.holder?.resourceGroups.value ?? []).flatMap(({ flavors }) => flavors)) {
    for (const { name, nominalQuota, lendingLimit, borrowingLimit } of flavor.resources) {
      const key = shareKey(flavor.name, name);
      const subtree = (amountOf(nominalQuota, name) ?? 0n) + (lent.get(key) ?? 0n);
      const mostLent = amountOf(lendingLimit, name) ?? subtree;
      const kept = subtree > mostLent ? subtree - mostLent : 0n;
      shares.set(key, { subtree, kept, borrowingLimit: amountOf(borrowingLimit, name) });
    }
  }
  return shares;
});

const heightOf = memoize((node: TreeNode): number =>
  node.children.reduce((height, child) => Math.max(height, heightOf(child) + 1), 0),
);

/** Kueue counts CPU in thousandths, and all else in whole units. */
function amountOf(value: QuantityValue | undefined, resource: string): bigint | undefined {
  const amount = value === undefined ? undefined : parseQuantity(value);
  return amount === undefined || resource === 'cpu' ? amount : wholeUnits(amount) * UNIT;
}

const hasUnresolvedCohorts = memoize((scope: Scope): boolean =>
  [...treeOf(scope).values()].some(
    ({ holder, parent }) =>
      isUnresolved(parent?.name) || (holder?.manifest.type === 'Cohort' && isUnresolved(holder.manifest.name)),
  ),
);

const membersOf = memoize((node: TreeNode): readonly TreeNode[] => [node, ...node.children.flatMap(membersOf)]);

const holdsUnresolvedQuota = memoize((root: TreeNode): boolean =>
  holdsUnresolved(membersOf(root).map(({ holder }) => holder?.resourceGroups.value)),
);

/** Why a queue's ceilings may not be what the objects in view give. The cohorts above it must form no cycle. */
export function doubtAboutQuota(queue: Manifest, scope: Scope): Doubt | undefined {
  const [own, ...cohorts] = lineOf(queue, scope);
  const root = cohorts.at(-1) ?? own;
  if (root === undefined) return undefined;
  if (holdsUnresolvedQuota(root) || (cohorts.length > 0 && hasUnresolvedCohorts(scope))) {
    return unresolvedDoubt(`the quota of ClusterQueue \`${queue.name}\``);
  }
  const isCohort = (name: unknown): boolean =>
    membersOf(root).some((node) => node.name === name && node.children.length > 0);
  // A refused object may have put the cohort's name under the wrong key, so any field of its spec counts.
  const refused = scope.refused('ClusterQueue', 'Cohort').find(({ type, name, root: body }) => {
    const spec: unknown[] = Object.values(body.at('spec').value ?? {});
    return (type === 'Cohort' && isCohort(name)) || spec.some(isCohort);
  });
  return refused && { reason: `${refused.kind} \`${refused.name}\`, which shares its quota, has an error of its own` };
}
