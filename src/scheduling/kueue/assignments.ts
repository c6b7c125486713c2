// What admission does to the pods.
import type { Assignment, Ceiling } from '../model/admission';
import type { Field } from '../model/field';
import { entryOf, type Labels } from '../model/labels';
import { groupBy } from '../model/memoize';
import { dns1123LabelFault } from '../model/names';
import type { DomainFit } from '../model/report';
import type { TopologyGrant } from '../model/topology';
import type { QueuedPodSet, Workload } from '../model/workload';
import type { Cause } from './cause';
import type { ActiveQueue, Flavor } from './cluster-queue';
import type { Run } from './copies';
import type { Demand } from './demand';
import type { Usage } from './flavor-pass';

/** The copies in which one pod set takes the same flavors. */
export interface Grant {
  readonly demand: Demand;
  readonly flavors: readonly Flavor[];
  readonly copies: number;
  readonly placements: readonly TopologyGrant[];
}

export function grantsOf({ batches }: Run): Grant[] {
  const all = batches.flatMap(({ admitted, copies }) =>
    [...admitted.flavors].map(([demand, flavors]) => ({
      demand,
      flavors,
      copies,
      placement: admitted.grants?.get(demand.podSet),
    })),
  );
  const alike = groupBy(all, ({ demand, flavors }) => [demand.podSet.name, ...flavors.map(({ name }) => name)].join());
  return [...alike.values()].map((same) => ({
    demand: same[0].demand,
    flavors: same[0].flavors,
    copies: same.reduce((sum, { copies }) => sum + copies, 0),
    placements: same.flatMap(({ placement }) => placement ?? []),
  }));
}

export function assignmentOf(grant: Grant, workload: Workload, queue: ActiveQueue, usage: Usage): Assignment {
  const { demand, flavors, copies, placements } = grant;
  const { podSet } = demand;
  // Kueue's count is not always the operator's, but the operator does follow a partial admission.
  const perCopy = demand.count < podSet.count ? demand.count : podSet.pods.count;
  const charged = demand.count * (workload.finishes ? 1 : Math.max(1, workload.copies));
  const ceilings = [
    ...quotaCeilings(grant, charged, queue, usage),
    ...(workload.copies > 1 ? [] : placements.flatMap(({ ceiling }) => ceiling ?? [])),
  ];
  const [ceiling] = ceilings.sort((a, b) => a.pods - b.pods);
  return {
    podSet: podSet.pods,
    count: perCopy * Math.min(copies, workload.copies),
    flavors: flavors.map(({ name }) => name),
    nodeSelector: agreedLabels(flavors),
    tolerations: flavors.flatMap(({ spec }) => spec.value?.tolerations ?? []),
    ...(placements.length > 0 && { domains: mergedDomains(placements) }),
    ...(ceiling && { ceiling }),
  };
}

function* quotaCeilings(
  { demand, flavors }: Grant,
  charged: number,
  queue: ActiveQueue,
  usage: Usage,
): Iterable<Ceiling> {
  if (queue.quotaDoubt) return;
  for (const { name, quotas } of flavors) {
    for (const [resource, each] of demand.charge) {
      const quota = quotas.get(resource);
      if (quota === undefined || each <= 0n) continue;
      const spare = quota.ceiling - (usage.get(quota) ?? 0n);
      yield {
        pods: charged + Number(spare / each),
        cause: `the \`${resource}\` quota of ${queue.title} in flavor \`${name}\``,
      };
    }
  }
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
  const metadata = podSet.template.at('metadata');
  const label = (name: string): Field => metadata.at('labels', `kueue.x-k8s.io/${name}`);
  const written: [Field, string | undefined][] = [
    [label('podset'), podSet.name],
    [label('local-queue-name'), localQueue],
  ];
  if (!dns1123LabelFault(clusterQueue)) written.push([label('cluster-queue-name'), clusterQueue]);
  // An exported object carries the name of the Workload that it already has.
  const isLive = metadata.manifest.root.at('metadata', 'uid').value !== undefined;
  if (!isElastic && !isLive) written.push([metadata.at('annotations', 'kueue.x-k8s.io/workload'), undefined]);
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
