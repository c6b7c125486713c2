// What admission does to the pods.
import type { Assignment, Ceiling } from '../model/admission';
import type { Field } from '../model/field';
import { entryOf, type Labels } from '../model/labels';
import { cached, groupBy } from '../model/memoize';
import { dns1123LabelFault } from '../model/names';
import type { DomainFit } from '../model/report';
import { filterResources } from '../model/resources';
import type { TopologyGrant } from '../model/topology';
import type { QueuedPodSet, Workload } from '../model/workload';
import type { Cause } from './cause';
import type { ActiveQueue, Flavor } from './cluster-queue';
import type { Run } from './copies';
import type { Demand } from './demand';
import type { Usage } from './flavor-pass';

const KUEUE_PREFIX = 'kueue.x-k8s.io/';

/** The copies in which one pod set takes the same flavors. */
export interface Grant {
  readonly demand: Demand;
  readonly flavors: readonly Flavor[];
  readonly copies: number;
  readonly placements: readonly TopologyGrant[];
}

export function grantsOf({ batches }: Run): Grant[] {
  const grants = new Map<string, Grant & { copies: number; placements: TopologyGrant[] }>();
  for (const { admitted, copies } of batches) {
    for (const [demand, flavors] of admitted.flavors) {
      const key = `${demand.podSet.name} ${flavors.map(({ name }) => name).join()}`;
      const grant = cached(grants, key, () => ({ demand, flavors, copies: 0, placements: [] }));
      const placement = admitted.grants?.get(demand.podSet);
      grant.copies += copies;
      if (placement) grant.placements.push(placement);
    }
  }
  return [...grants.values()];
}

export function assignmentOf(grant: Grant, workload: Workload, queue: ActiveQueue, usage: Usage): Assignment {
  const { demand, flavors, copies, placements } = grant;
  const { podSet } = demand;
  // Kueue's count is not always the operator's, but the operator does follow a partial admission.
  const perCopy = demand.count < podSet.count ? demand.count : podSet.pods.count;
  const charged = demand.count * (workload.finishes ? 1 : Math.max(1, workload.copies));
  const byQuota = queue.quotaDoubt ? undefined : quotaCeiling(grant, charged, queue, usage);
  const byTopology = workload.copies > 1 ? undefined : placements[0]?.ceiling;
  return {
    podSet: podSet.pods,
    count: perCopy * Math.min(copies, workload.copies),
    flavors: flavors.map(({ name }) => name),
    nodeSelector: agreedLabels(flavors),
    tolerations: flavors.flatMap(({ spec }) => spec.value?.tolerations ?? []),
    domains: placements.length > 0 ? mergedDomains(placements) : undefined,
    ceiling: byTopology && byTopology.pods < (byQuota?.pods ?? Infinity) ? byTopology : byQuota,
  };
}

function quotaCeiling(
  { demand, flavors }: Grant,
  charged: number,
  queue: ActiveQueue,
  usage: Usage,
): Ceiling | undefined {
  // Only a set with no pods yet is admitted with such a request.
  const [uncovered] = filterResources(demand.charge, (each, name) => each > 0n && !queue.covered.has(name)).keys();
  if (uncovered) return { pods: 0, cause: `${queue.title}, which has no quota for \`${uncovered}\`` };

  let lowest: Ceiling | undefined;
  for (const { name, quotas } of flavors) {
    for (const [resource, each] of demand.charge) {
      const quota = quotas.get(resource);
      if (quota === undefined || each <= 0n) continue;
      const pods = charged + Number((quota.ceiling - (usage.get(quota) ?? 0n)) / each);
      if (pods >= (lowest?.pods ?? Infinity)) continue;
      lowest = { pods, cause: `the \`${resource}\` quota of ${queue.title} in flavor \`${name}\`` };
    }
  }
  return lowest;
}

function mergedDomains(placements: readonly TopologyGrant[]): DomainFit[] {
  const byPlace = groupBy(
    placements.flatMap(({ domains }) => domains),
    ({ values }) => JSON.stringify(values),
  );
  return [...byPlace.values()].map((same) => ({ ...same[0], count: same.reduce((sum, { count }) => sum + count, 0) }));
}

function labelsOf({ spec }: Flavor): Labels {
  return spec.value?.nodeLabels ?? {};
}

/** A key that two of the flavors set differently is left out: either value may win. */
function agreedLabels(flavors: readonly Flavor[]): Labels {
  if (flavors.length === 1 && flavors[0]) return labelsOf(flavors[0]);
  const entries = flavors.flatMap((flavor) => Object.entries(labelsOf(flavor)));
  return Object.fromEntries(
    entries.filter(([key, value]) => flavors.every((other) => (entryOf(labelsOf(other), key) ?? value) === value)),
  );
}

export function flavorLabelConflicts({ demand, flavors }: Grant): Cause[] {
  if (flavors.length < 2) return [];
  const settings = flavors.flatMap(({ name, spec }) =>
    spec
      .get('nodeLabels')
      .entries()
      .map(([key, at]) => ({ name, key, at })),
  );
  return [...groupBy(settings, ({ key }) => key)]
    .filter(([, [first, ...others]]) => others.some(({ at }) => at.value !== first.at.value))
    .map(([key, setters]) => ({
      rule: 'conflicting-flavor-labels',
      finding: {
        at: demand.podSet.template,
        message: `the flavors of \`${demand.podSet.pods.name}\` give the label \`${key}\` different values, and either may win`,
        notes: setters.map(({ name, at }) => ({ text: `flavor \`${name}\` sets it to \`${at.value}\``, at })),
        help: 'cover the resources that one node provides in one resource group, or label the flavors with different keys',
        unproven: true,
      },
    }));
}

/** The labels and annotations of a template that admission would have to overwrite, which it refuses to do. */
export function templateClashes(
  podSet: QueuedPodSet,
  localQueue: string,
  clusterQueue: string,
  isElastic: boolean,
): Cause[] {
  // A TrainJob is admitted through a patch, which does overwrite.
  if (podSet.template.manifest.type === 'TrainJob') return [];
  const { labels, annotations } = podSet.template.value.metadata ?? {};
  if (![labels, annotations].some((map) => Object.keys(map ?? {}).some((key) => key.startsWith(KUEUE_PREFIX))))
    return [];
  const metadata = podSet.template.at('metadata');
  const label = (name: string): Field => metadata.at('labels', KUEUE_PREFIX + name);
  const written: [Field, string | undefined][] = [[label('local-queue-name'), localQueue]];
  // The pod sets of a pod group are named by a hash of their shape.
  if (metadata.manifest.type !== 'Pod') written.push([label('podset'), podSet.name]);
  if (!dns1123LabelFault(clusterQueue)) written.push([label('cluster-queue-name'), clusterQueue]);
  // An exported object carries the name of the Workload that it already has.
  const isLive = metadata.manifest.root.at('metadata', 'uid').value !== undefined;
  if (!isElastic && !isLive) written.push([metadata.at('annotations', `${KUEUE_PREFIX}workload`), undefined]);
  return written
    .filter(([at, value]) => at.value !== undefined && at.value !== value)
    .map(([at, value]) => ({
      rule: 'admission-clash',
      finding: {
        at,
        message: `\`${podSet.pods.name}\` sets \`${at.path.at(-1)}\`, which Kueue must write on admission`,
        notes: [
          `Kueue would write ${value === undefined ? 'the name of a new Workload' : `\`${value}\``}, and fails the Workload rather than overwrite`,
        ],
        help: 'remove it from the pod template',
      },
    }));
}
