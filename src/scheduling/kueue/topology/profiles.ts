import { cached, memoize } from '../../model/memoize';
import type { NodeGroup } from '../../model/node-group';
import type { Resources } from '../../model/resources';
import { type Branch, type Domain, isLeaf, type Leaf } from './tree';

/** What decides a domain's room, without its names and order. A fleet has many racks, and few profiles of them. */
export interface Profile {
  readonly id: number;
  /** One of the leaves that have this profile. Absent for a branch. */
  readonly leaf?: Leaf;
  readonly parts: readonly { readonly profile: Profile; readonly count: number }[];
}

/** The profile of a domain for pods that may use these nodes. Undefined if it has none of them. */
export const profilesFor = memoize((usable: ReadonlySet<NodeGroup>): ((domain: Domain) => Profile | undefined) => {
  const distinct = new Map<Resources | string, Profile>();

  const ofBranch = memoize(({ runs }: Branch): Profile | undefined => {
    const counts = new Map<Profile, number>();
    for (const { domain, count } of runs) {
      const profile = profileOf(domain);
      if (profile) counts.set(profile, (counts.get(profile) ?? 0) + count);
    }
    if (counts.size === 0) return undefined;
    const parts = [...counts]
      .map(([profile, count]) => ({ profile, count }))
      .sort((a, b) => a.profile.id - b.profile.id);
    const key = parts.map(({ profile, count }) => `${count}x${profile.id}`).join();
    return cached(distinct, key, () => ({ id: distinct.size, parts }));
  });

  function profileOf(domain: Domain): Profile | undefined {
    if (!isLeaf(domain)) return ofBranch(domain);
    if (!usable.has(domain.groups[0])) return undefined;
    return cached(distinct, domain.free, () => ({ id: distinct.size, leaf: domain, parts: [] }));
  }
  return profileOf;
});
