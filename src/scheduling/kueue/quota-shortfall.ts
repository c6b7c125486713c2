// The wording of `insufficient-quota`.
import type { Field } from '../model/field';
import type { Finding, Note } from '../model/finding';
import { formatQuantity } from '../model/quantity';
import { counted, listed } from '../model/wording';
import type { Workload } from '../model/workload';
import type { Cause } from './cause';
import type { ActiveQueue, Flavor } from './cluster-queue';
import { type Demand, requestField } from './demand';
import { type Choice, drawsOn, type Usage } from './flavor-pass';
import type { Quota } from './quota-tree';
import { largestBetween, type Refused, replayCycles, resized, type Setting } from './retries';

const MOST_FLAVORS_SHOWN = 6;

export const COPIES_NEVER_FINISH = 'each replica is queued on its own, but none finishes, so the others wait for ever';

/** A resource of which a flavor has too little for a choice. */
interface Shortage {
  readonly flavor: Flavor;
  readonly quota: Quota;
  readonly asked: bigint;
  /** By earlier pod sets and copies. */
  readonly taken: bigint;
}

/** The worst first. */
export function shortagesIn(flavor: Flavor, choice: Choice, usage: Usage): Shortage[] {
  return drawsOn(flavor, choice)
    .map(([quota, asked]) => ({ flavor, quota, asked, taken: usage.get(quota) ?? 0n }))
    .filter(({ quota, asked, taken }) => taken + asked > quota.ceiling)
    .sort((a, b) => coverage(a) - coverage(b));
}

function coverage({ quota, asked, taken }: Shortage): number {
  return Number(quota.ceiling - taken) / Number(asked);
}

/** The worst shortage of the flavor that comes nearest, among those that have no other objection. */
function nearestShortage(choice: Choice, usage: Usage): Shortage {
  return choice.group.flavors
    .filter((_, index) => !choice.objections[index])
    .flatMap((flavor) => shortagesIn(flavor, choice, usage).slice(0, 1))
    .reduce((nearest, other) => (coverage(other) > coverage(nearest) ? other : nearest));
}

/** Why each flavor of the group turns a choice down. */
export function flavorNotes(choice: Choice, usage: Usage, queue: ActiveQueue): Note[] {
  const notes = choice.group.flavors.flatMap((flavor, index) => {
    const objection = choice.objections[index];
    return objection
      ? [objection.note()]
      : shortagesIn(flavor, choice, usage).map((shortage) => shortageNote(shortage, queue));
  });
  const hidden = notes.length - MOST_FLAVORS_SHOWN;
  return hidden > 1 ? [...notes.slice(0, MOST_FLAVORS_SHOWN), `and ${hidden} more of the same kind`] : notes;
}

function shortageNote({ flavor, quota, asked, taken }: Shortage, { cohort }: ActiveQueue): Note {
  const { resource, nominal, ceiling, field } = quota;
  const amount = (value: bigint): string => formatQuantity(value, resource);
  const borrowed = cohort
    ? ` (${amount(nominal)} of its own, ${amount(ceiling - nominal)} from cohort \`${cohort}\`)`
    : '';
  const beside = taken > 0n ? ` beside ${amount(taken)} for the rest of the workload` : '';
  return {
    text: `flavor \`${flavor.name}\` allows ${amount(ceiling)} of \`${resource}\`${borrowed}, and ${amount(asked)} is asked${beside}`,
    at: field.get('nominalQuota'),
  };
}

function raiseHelp({ flavor, quota, asked, taken }: Shortage): string {
  const needed = formatQuantity(quota.nominal + taken + asked - quota.ceiling, quota.resource);
  return `raise the \`${quota.resource}\` quota of flavor \`${flavor.name}\` to ${needed}`;
}

function shortfall(finding: Finding, queue: ActiveQueue): Cause {
  const blocks = queue.manifest.body.spec?.queueingStrategy === 'StrictFIFO';
  const notes = [
    ...(finding.notes ?? []),
    ...(blocks ? ['under `StrictFIFO` it also blocks every workload behind it'] : []),
  ];
  return { rule: 'insufficient-quota', finding: { ...finding, notes } };
}

function namesOf({ members }: Choice): string {
  return listed(members.map(({ podSet }) => podSet.pods.name));
}

function resourceField({ members }: Choice, { quota: { resource } }: Shortage): Field {
  const { podSet } = members.reduce((most, other) =>
    (other.charge.get(resource) ?? 0n) > (most.charge.get(resource) ?? 0n) ? other : most,
  );
  return requestField(podSet, resource);
}

function addedContainerNotes({ members }: Choice): string[] {
  return members.flatMap(({ podSet: { pods }, pod }) => {
    const added = pod.containers.map(({ name }) => name).filter((name) => pods.addedContainers?.has(name));
    const isOwnPod = added.length < pod.containers.length;
    return added.length > 0 && isOwnPod
      ? [`the total of \`${pods.name}\` includes ${listed(added)}, which the operator adds`]
      : [];
  });
}

/** One pod is too much for every flavor. */
export function podShortfall(onePod: Choice, queue: ActiveQueue): Cause {
  const shortage = nearestShortage(onePod, new Map());
  const { resource, ceiling } = shortage.quota;
  const [asked, most] = [formatQuantity(shortage.asked, resource), formatQuantity(ceiling, resource)];
  return shortfall(
    {
      at: resourceField(onePod, shortage),
      message: `one pod of ${namesOf(onePod)} needs ${asked} of \`${resource}\`, and ${queue.title} allows it ${most}`,
      notes: [...flavorNotes(onePod, new Map(), queue), ...addedContainerNotes(onePod)],
      help:
        ceiling > 0n
          ? `request at most ${most}, or raise the quota`
          : `give flavor \`${shortage.flavor.name}\` quota for \`${resource}\`, or use another queue`,
    },
    queue,
  );
}

/** The first copies fit, and they never finish. */
export function copiesShortfall(
  workload: Workload,
  admitted: number,
  failed: Choice,
  usage: Usage,
  queue: ActiveQueue,
): Cause {
  const { copies, copiesField, manifest } = workload;
  return shortfall(
    {
      at: copiesField ?? manifest.nameField,
      message: `${queue.title} has quota for only ${admitted} of the ${copies} replicas of \`${manifest.name}\``,
      notes: [...flavorNotes(failed, usage, queue), COPIES_NEVER_FINISH],
      help: `lower it to ${admitted}, or raise the \`${nearestShortage(failed, usage).quota.resource}\` quota`,
    },
    queue,
  );
}

/** Each pod fits some flavor, and all of them together do not. */
export function totalShortfall(refused: Refused, failed: Choice, usage: Usage, setting: Setting): Cause {
  const { queue } = setting;
  const shortage = nearestShortage(failed, usage);
  const { resource, ceiling } = shortage.quota;
  const amount = (value: bigint): string => formatQuantity(value, resource);
  const subject = shortage.taken > 0n ? `with ${namesOf(failed)} the workload` : namesOf(failed);
  const cure = shrinkable(refused, failed, setting);
  const notes = [
    ...flavorNotes(failed, usage, queue),
    ...refused.choices
      .filter(({ group, turn }) => group === failed.group && turn <= failed.turn)
      .flatMap(addedContainerNotes),
    ...refused.demands.flatMap(countNotes),
    ...(failed.objections.filter((objection) => !objection).length > 1
      ? ['all the pods of a set take one flavor']
      : []),
    ...(cure
      ? [
          `at most ${cure.count} of the ${counted(cure.demand.count, 'pod')} of \`${cure.demand.podSet.pods.name}\` would be admitted`,
        ]
      : []),
  ];
  return shortfall(
    {
      at: cure ? cure.demand.podSet.countField : resourceField(failed, shortage),
      message: `${subject} needs ${amount(shortage.taken + shortage.asked)} of \`${resource}\`, and ${queue.title} allows it ${amount(ceiling)}`,
      notes,
      help: `${cure ? lowerHelp(cure) : 'request less'}, or ${raiseHelp(shortage)}`,
    },
    queue,
  );
}

interface Cure {
  readonly demand: Demand;
  readonly count: number;
}

/** A pod set that lets the workload in with fewer replicas: the one that failed if it will do, or else the latest. */
function shrinkable({ demands }: Refused, failed: Choice, { queue, scope, held }: Setting): Cure | undefined {
  const others = demands.filter(({ podSet }) => !failed.members.some((member) => member.podSet === podSet));
  for (const demand of [...demands.filter((each) => !others.includes(each)), ...others.reverse()]) {
    const step = demand.podSet.pods.podsPerReplica ?? 1;
    const fits = (replicas: number): boolean =>
      replayCycles(resized(demands, demand, replicas * step), { queue, scope, held }).status === 'admitted';
    const replicas = largestBetween(0, Math.ceil(demand.count / step), fits);
    if (replicas > 0) return { demand, count: replicas * step };
  }
  return undefined;
}

function lowerHelp({ demand: { podSet, count: asked }, count }: Cure): string {
  if (asked < podSet.count) return `lower its minimum to ${count}`;
  const replicas = count / (podSet.pods.podsPerReplica ?? 1);
  const isPlain = podSet.countField.value === asked / (podSet.pods.podsPerReplica ?? 1);
  return isPlain
    ? `lower \`${podSet.countField.path.at(-1)}\` to ${replicas}`
    : `ask for at most ${counted(count, 'pod')}`;
}

function countNotes({ podSet, count }: Demand): string[] {
  const { name, count: created } = podSet.pods;
  if (count < podSet.count)
    return [`that is with the minimum of ${counted(count, 'pod')} that partial admission allows`];
  return count > created
    ? [`Kueue counts ${counted(count, 'pod')} for \`${name}\`, although the operator would create ${created}`]
    : [];
}
