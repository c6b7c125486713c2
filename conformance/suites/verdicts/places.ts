// Where a workload's pods went, in the terms of rayfit's report.
import type { PodSetFit, WorkloadFit } from '../../../src/scheduling';
import { assignedDomains, assignmentsOf } from '../../rig/cluster/assignments';
import type { Manifest, Pod } from '../../rig/cluster/objects';
import type { Observation } from '../../rig/cluster/observe';
import { domainOf, POOL_LABEL } from './pool-nodes';

type Labels = Readonly<Record<string, string>>;

/** One entry for each pod in `pools` and `domains`, sorted. */
interface Places {
  readonly flavors: readonly string[];
  readonly domains: readonly string[];
  readonly pools?: readonly string[];
}

const ROLE_HASH = 'kueue.x-k8s.io/role-hash';

function podSetOf(pod: Pod, pods: readonly Pod[], { podSets }: WorkloadFit): string | undefined {
  const { labels = {}, annotations = {} } = pod.metadata;
  const [only, ...others] = podSets;
  if (others.length === 0) return only?.name;
  if (labels['ray.io/node-type']) return labels['ray.io/node-type'] === 'head' ? 'head' : labels['ray.io/group'];
  const index = labels['leaderworkerset.sigs.k8s.io/worker-index'];
  if (index !== undefined) return index === '0' ? 'leader' : 'worker';
  // The pod sets of a pod group are named after their first pods.
  const firstAlike = pods.find(({ metadata }) => metadata.annotations?.[ROLE_HASH] === annotations[ROLE_HASH]);
  if (annotations[ROLE_HASH]) return firstAlike?.metadata.name;
  return labels['jobset.sigs.k8s.io/replicatedjob-name'] ?? 'submitter';
}

export function namedPlaces({ flavors, domains }: PodSetFit): Places {
  const each = domains.flatMap(({ pool, values, count }) => Array<string>(count).fill(domainOf(pool, values)));
  return { flavors: flavors.toSorted(), domains: each.sort() };
}

/** The flavors that Kueue gave a pod set, and the nodes that its pods are bound to. With no operator, Kueue's domains. */
export function realPlaces(
  podSet: PodSetFit,
  fit: WorkloadFit,
  seen: readonly Observation[],
  nodes: readonly Manifest[],
): Places {
  const all = seen.flatMap(({ pods }) => pods);
  const pods = all.filter((pod) => podSetOf(pod, all, fit) === podSet.name);
  const names = [podSet.name.toLowerCase(), ...pods.map(({ metadata }) => metadata.labels?.['kueue.x-k8s.io/podset'])];
  const assignments = seen
    .flatMap(({ workloads }) => workloads.flatMap(assignmentsOf))
    .filter(({ name }) => names.includes(name));
  const flavors = [...new Set(assignments.flatMap((each) => Object.values(each.flavors ?? {})))].sort();
  if (seen.every(({ outcome }) => outcome === 'accepted')) {
    return { flavors, domains: assignments.flatMap(assignedDomains).sort() };
  }

  const hosts = pods.map(({ spec }) => nodes.find(({ metadata }) => metadata.name === spec?.nodeName));
  const labelled = (key: string): string[] =>
    hosts.map((host) => (host?.metadata.labels as Labels | undefined)?.[key] ?? 'none').sort();
  const level = podSet.domains[0]?.levels.at(-1);
  return { flavors, domains: level === undefined ? [] : labelled(level), pools: labelled(POOL_LABEL) };
}
