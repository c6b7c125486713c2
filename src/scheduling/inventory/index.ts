import { selectorMatches } from '../model/labels';
import { describeObject, type Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import type { Scope } from '../scope';
import { karpenterGroup } from './karpenter';
import { nodeGroups } from './nodes';
import { hasUnresolvedShape, poolGroup } from './pool';
import { PROVIDER_FACTS } from './providers';
import { singledOutHosts } from './singled-out';

/** All the nodes that the cluster has or can add, or why they are not known. */
export type Inventory =
  { readonly known: true; readonly groups: readonly NodeGroup[] } | { readonly known: false; readonly reason: string };

export const inventoryOf = memoize((scope: Scope): Inventory => {
  const [refused] = scope.refused('Node', 'NodePool', 'KarpenterNodePool');
  if (refused)
    return { known: false, reason: `${describeObject(refused.reference)} has an error, so the nodes are not known` };
  const open = scope.all('NodePool').find(({ body }) => hasUnresolvedShape(body.spec));
  if (open) return { known: false, reason: `the nodes of pool \`${open.name}\` are not known until deployment` };

  const listed = nodeGroups(lastOfEachName(scope.all('Node')), singledOutHosts(scope));
  const declared = lastOfEachName(scope.all('NodePool')).map(poolGroup);
  // A pool that rayfit describes has the sizes that its Karpenter twin lacks.
  const provisioned = lastOfEachName(scope.all('KarpenterNodePool'))
    .map(karpenterGroup)
    .filter(({ name }) => !declared.some(({ labels }) => labels[PROVIDER_FACTS.karpenter.poolLabel] === name));

  const groups = [...listed, ...[...declared, ...provisioned].map((pool) => lessListedNodes(pool, listed))];
  if (groups.length === 0) return { known: false, reason: 'no nodes or node pools are described' };
  return { known: true, groups };
});

/** As on apply, the later of two objects with one name wins. */
function lastOfEachName<M extends Manifest>(manifests: readonly M[]): M[] {
  return [...new Map(manifests.map((manifest) => [manifest.name, manifest])).values()];
}

/** A pool's nodes that are also listed must not count twice. */
function lessListedNodes(pool: NodeGroup, listed: readonly NodeGroup[]): NodeGroup {
  const members = listed.filter(({ labels }) => selectorMatches({ matchLabels: pool.labels }, labels));
  const listedCount = members.reduce((sum, { count }) => sum + count, 0);
  return listedCount === 0 ? pool : { ...pool, count: Math.max(0, pool.count - listedCount) };
}
