// Why no flavor assignment admitted a workload, told by the smallest thing that would have to change.
import type { Note } from '../model/finding';
import type { Workload } from '../model/workload';
import type { Cause, Obstacle } from './cause';
import type { Flavor } from './cluster-queue';
import { OBJECTION_KINDS } from './flavor-match';
import { type Choice, totalsIn } from './flavor-pass';
import {
  COPIES_NEVER_FINISH,
  copiesShortfall,
  flavorNotes,
  podShortfall,
  shortagesIn,
  totalShortfall,
} from './quota-shortfall';
import type { Miss, Refused, Setting } from './retries';

/** @param admitted The copies that were admitted before this one. */
export function explainRefusal(refused: Refused, workload: Workload, admitted: number, setting: Setting): Obstacle[] {
  const { choices, misses } = refused;
  const { queue } = setting;
  // Each of these is a fault of its own, whatever the other pod sets do.
  const hopeless = shutOuts(choices, setting);
  if (hopeless.length > 0)
    return hopeless.filter((obstacle, index) => hopeless.findIndex((other) => isSameFault(obstacle, other)) === index);
  if (queue.quotaDoubt) return [queue.quotaDoubt];

  const byTopology = misses.find(({ cause }) => cause !== undefined)?.cause;
  if (byTopology) return [admitted > 0 ? forLaterCopies(byTopology, workload, admitted) : byTopology];
  const fatal = misses.find(({ pass }) => pass.fatal)?.pass.fatal;
  if (fatal) return [fatal.cause([fatal.note()])];
  const { failed, usage } = furthestMiss(misses).pass;
  if (failed === undefined) return [];
  if (admitted > 0) return [copiesShortfall(workload, admitted, failed, usage, queue)];
  return [totalShortfall(refused, failed, usage, setting)];
}

/** The first copies found a place, so it is their number that has to change. */
function forLaterCopies(
  { rule, finding }: Cause,
  { manifest, copies, copiesField }: Workload,
  admitted: number,
): Cause {
  return {
    rule,
    finding: {
      at: copiesField ?? manifest.nameField,
      message: `only ${admitted} of the ${copies} replicas of \`${manifest.name}\` can be placed in the topology`,
      notes: [`after that, ${finding.message}`, COPIES_NEVER_FINISH],
      help: `lower it to ${admitted}, or add nodes`,
      unproven: finding.unproven,
    },
  };
}

/** Too little quota for one pod is cured once for all pod sets, and a pod set needs one toleration for all groups. */
function isSameFault(a: Obstacle, b: Obstacle): boolean {
  if (!('rule' in a) || !('rule' in b)) return a === b;
  return a.rule === b.rule && (a.rule === 'insufficient-quota' || a.finding.message === b.finding.message);
}

/** The miss that got furthest, among those in which the pod set that failed had tried every flavor. */
function furthestMiss(misses: readonly Miss[]): Miss {
  return misses.reduce((best, miss) => {
    const reached = miss.pass.flavors.length;
    return !miss.startAt[reached] && reached > best.pass.flavors.length ? miss : best;
  });
}

/** The choices that fail whatever the other pod sets do. */
export function shutOuts(choices: readonly Choice[], setting: Setting): Obstacle[] {
  return choices.flatMap((choice) => shutOut(choice, setting) ?? []);
}

/** Why no flavor could take even one pod of a choice in an empty queue, if none could. */
function shutOut(choice: Choice, { queue }: Setting): Obstacle | undefined {
  const onePod = withOnePod(choice);
  const holdsOne = (flavor: Flavor): boolean => shortagesIn(flavor, onePod, new Map()).length === 0;
  const options = choice.group.flavors.map((flavor, index) => ({
    holdsOne: holdsOne(flavor),
    objection: choice.objections[index],
  }));
  const open = options.filter(({ objection }) => objection === undefined);
  if (open.some((option) => option.holdsOne)) return undefined;
  if (open.length > 0 && queue.quotaDoubt) return queue.quotaDoubt;

  const roomy = options.filter((option) => option.holdsOne);
  if (roomy.length === 0 && open.length > 0) return podShortfall(onePod, queue);
  const objections = (roomy.length > 0 ? roomy : options).flatMap(({ objection }) => objection ?? []);
  const [nearest] = objections.sort((a, b) => OBJECTION_KINDS.indexOf(b.kind) - OBJECTION_KINDS.indexOf(a.kind));
  const notes: Note[] = flavorNotes(onePod, new Map(), queue);
  if (nearest?.demand.count === 0)
    notes.push('it has no pods now, but it needs a flavor all the same, and the whole workload waits for that');
  return nearest?.cause(notes);
}

function withOnePod(choice: Choice): Choice {
  const members = choice.members.map((member) => ({ ...member, count: Math.min(1, member.count) }));
  return { ...choice, members, asked: totalsIn(choice.group, members) };
}
