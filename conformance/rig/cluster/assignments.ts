import type { Member } from './family';

interface PodSetAssignment {
  readonly name: string;
  readonly count: number;
  readonly flavors?: Readonly<Record<string, string>>;
  readonly topologyAssignment?: { readonly slices: readonly Slice[] };
}

/** Kueue's compact form of some domains, and of the pods in each. */
interface Slice {
  readonly domainCount: number;
  readonly valuesPerLevel: readonly {
    readonly universal?: string;
    readonly individual?: { readonly prefix?: string; readonly suffix?: string; readonly roots: readonly string[] };
  }[];
  readonly podCounts: { readonly universal?: number; readonly individual?: readonly number[] };
}

/** What Kueue gave each pod set of a Workload. */
export function assignmentsOf({ status }: Member): readonly PodSetAssignment[] {
  return (status?.admission as { podSetAssignments?: PodSetAssignment[] } | undefined)?.podSetAssignments ?? [];
}

/** For each pod that has one, its domain at the finest level. */
export function assignedDomains({ topologyAssignment }: PodSetAssignment): string[] {
  return topologyAssignment?.slices.flatMap(domainsIn) ?? [];
}

function domainsIn({ domainCount, valuesPerLevel, podCounts }: Slice): string[] {
  const { universal, individual } = valuesPerLevel.at(-1) ?? {};
  return Array.from({ length: domainCount }, (_, index) => {
    const domain = universal ?? [individual?.prefix, individual?.roots[index], individual?.suffix].join('');
    return Array<string>(podCounts.universal ?? podCounts.individual?.[index] ?? 0).fill(domain);
  }).flat();
}
