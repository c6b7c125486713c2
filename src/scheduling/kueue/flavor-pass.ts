// One scheduling cycle's walk over the flavors, for one Kueue Workload.
import { groupBy } from '../model/memoize';
import type { Scope } from '../scope';
import type { ActiveQueue, Flavor, FlavorGroup } from './cluster-queue';
import type { Demand } from './demand';
import { type Objection, objectionTo } from './flavor-match';
import type { Quota } from './quota-tree';

/** How much of each quota is taken. */
export type Usage = ReadonlyMap<Quota, bigint>;

/** One choice of flavor: for a pod set, or for those that share a group name, in one resource group. */
export interface Choice {
  readonly members: readonly Demand[];
  /** The place of the members among the pod sets, which their other choices share. */
  readonly turn: number;
  readonly group: FlavorGroup;
  /** What the members ask of the group's resources, for all their pods. */
  readonly asked: ReadonlyMap<string, bigint>;
  /** By flavor, in the group's order. */
  readonly objections: readonly (Objection | undefined)[];
}

export interface Pass {
  /** The flavor of each choice, up to the one that found none. */
  readonly flavors: readonly Flavor[];
  /** What earlier copies and these choices take together. */
  readonly usage: Usage;
  /** The choice that found no flavor. */
  readonly failed?: Choice;
  /** What made Kueue give up on that choice before it had tried every flavor. */
  readonly fatal?: Objection;
  /** The flavor after the last that each choice tried. */
  readonly resumeAt: readonly number[];
}

/** The choices that Kueue makes for a workload, in order. */
export function choicesOf(demands: readonly Demand[], queue: ActiveQueue, scope: Scope): Choice[] {
  const choices: Choice[] = [];
  const turns = groupBy(demands, (demand) => demand.groupName ?? demand).values();
  for (const [turn, members] of [...turns].entries()) {
    for (const group of queue.groups) {
      const asked = totalsIn(group, members);
      if (asked.size === 0) continue;
      const objections = group.flavors.map((flavor) =>
        members.reduce<Objection | undefined>(
          (found, member) => found ?? objectionTo(flavor, group, member, queue, scope),
          undefined,
        ),
      );
      choices.push({ members, turn, group, asked, objections });
    }
  }
  return choices;
}

/** A resource whose total is zero is among them, since it still needs a flavor. */
export function totalsIn({ resources }: FlavorGroup, members: readonly Demand[]): Map<string, bigint> {
  const totals = new Map<string, bigint>();
  for (const { charge, count } of members) {
    for (const resource of resources) {
      const amount = charge.get(resource);
      if (amount !== undefined) totals.set(resource, (totals.get(resource) ?? 0n) + amount * BigInt(count));
    }
  }
  return totals;
}

/** Each quota of a flavor that a choice draws on, with the amount. */
export function drawsOn(flavor: Flavor, { asked }: Choice): [Quota, bigint][] {
  const draws: [Quota, bigint][] = [];
  for (const [resource, amount] of asked) {
    const quota = flavor.quotas.get(resource);
    if (quota) draws.push([quota, amount]);
  }
  return draws;
}

/** Runs passes on top of what earlier copies hold, and learns how far that could grow with every outcome the same. */
export class FlavorWalker {
  /** For each quota, the least room left by any comparison that held. */
  readonly slack = new Map<Quota, bigint>();
  /** Whether a flavor with room was passed over on account of a value that is not known yet. */
  hasGuessed = false;

  constructor(
    private readonly queue: ActiveQueue,
    private readonly held: Usage,
  ) {}

  pass(choices: readonly Choice[], startAt: readonly number[]): Pass {
    const usage = new Map(this.held);
    const flavors: Flavor[] = [];
    const resumeAt: number[] = [];
    for (const [index, choice] of choices.entries()) {
      const { flavor, next, fatal } = this.walk(choice, startAt[index] ?? 0, usage);
      if (flavor === undefined) {
        // The pod set that failed starts again in all its resource groups.
        const earlier = choices.findIndex(({ turn }) => turn === choice.turn);
        return { flavors, usage, failed: choice, fatal, resumeAt: resumeAt.slice(0, earlier) };
      }
      for (const [quota, amount] of drawsOn(flavor, choice)) usage.set(quota, (usage.get(quota) ?? 0n) + amount);
      flavors.push(flavor);
      resumeAt.push(next);
    }
    return { flavors, usage, resumeAt };
  }

  private walk(choice: Choice, start: number, usage: Usage): { flavor?: Flavor; next: number; fatal?: Objection } {
    const { flavors } = choice.group;
    let best: Flavor | undefined;
    let leastBorrowing = Infinity;
    for (const [index, flavor] of flavors.entries()) {
      if (index < start) continue;
      const objection = choice.objections[index];
      if (objection?.isUnsure && this.borrowing(flavor, choice, usage) < Infinity) this.hasGuessed = true;
      if (objection?.isFatal) return { next: 0, fatal: objection };
      if (objection) continue;
      const borrowing = this.borrowing(flavor, choice, usage);
      if (borrowing === 0) return { flavor, next: (index + 1) % flavors.length };
      if (borrowing < leastBorrowing) [best, leastBorrowing] = [flavor, borrowing];
    }
    return { flavor: best, next: 0 };
  }

  /** How far up the tree the flavor borrows, where the queue cares. Infinity if it cannot hold the request. */
  private borrowing(flavor: Flavor, choice: Choice, usage: Usage): number {
    let height = 0;
    for (const [quota, amount] of drawsOn(flavor, choice)) {
      const total = (usage.get(quota) ?? 0n) + amount;
      if (!this.isWithin(quota, total, quota.ceiling)) return Infinity;
      if (!this.queue.avoidsBorrowing) continue;
      const tier = quota.tiers.find(({ upTo }) => this.isWithin(quota, total, upTo));
      height = Math.max(height, tier?.height ?? 0);
    }
    return height;
  }

  private isWithin(quota: Quota, total: bigint, bound: bigint): boolean {
    const room = bound - total;
    if (room < 0n) return false;
    if (room < (this.slack.get(quota) ?? room + 1n)) this.slack.set(quota, room);
    return true;
  }
}
