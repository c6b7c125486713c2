// Kueue's scheduling cycles for one Workload: a greedy pass over the flavors, and its retries.
import type { TopologyClaim, TopologyGrant } from '../model/topology';
import { listed } from '../model/wording';
import type { QueuedPodSet } from '../model/workload';
import type { Scope } from '../scope';
import { type Cause, unresolvedDoubt } from './cause';
import { type ActiveQueue, type Flavor, MULTIKUEUE_CONTROLLER, PROVISIONING_CONTROLLER } from './cluster-queue';
import type { Demand } from './demand';
import { type Choice, choicesOf, FlavorWalker, type Pass, type Usage } from './flavor-pass';
import type { Quota } from './quota-tree';
import { progressSources } from './resumption';
import { requestsTopology, TopologyPlanner } from './topology';

/** Retries can take as many cycles as the product of the flavor counts. */
const MOST_CYCLES = 1000;

/** What a Workload is tried against. */
export interface Setting {
  readonly queue: ActiveQueue;
  readonly scope: Scope;
  /** What earlier copies of the workload hold. */
  readonly held: Usage;
  /** Absent when only quota is judged. */
  readonly planner?: TopologyPlanner;
}

export interface Admitted {
  readonly status: 'admitted';
  /** With the counts that were admitted. */
  readonly flavors: ReadonlyMap<Demand, readonly Flavor[]>;
  readonly usage: Usage;
  /** How much more of each quota could be held, with every step of this admission the same. */
  readonly slack: ReadonlyMap<Quota, bigint>;
  /** Absent when no topology placed it. */
  readonly grants?: ReadonlyMap<QueuedPodSet, TopologyGrant>;
  readonly unchecked?: string;
}

/** A cycle that did not admit. It has a cause of its own when topology refused the flavors that quota allowed. */
export interface Miss {
  readonly status: 'missed';
  readonly pass: Pass;
  readonly startAt: readonly number[];
  readonly cause?: Cause;
}

export interface Refused {
  readonly status: 'refused';
  /** At the smallest counts that Kueue tries. */
  readonly demands: readonly Demand[];
  readonly choices: readonly Choice[];
  readonly misses: readonly Miss[];
}

export type Attempt = Admitted | Refused | { readonly status: 'undecided'; readonly reason: string };

export function replayCycles(demands: readonly Demand[], setting: Setting): Attempt {
  const { queue, scope, held } = setting;
  const choices = choicesOf(demands, queue, scope);
  const walker = new FlavorWalker(queue, held);
  const flexible = scope.target.gateIsOn('PartialAdmission')
    ? demands.find(({ podSet, count }) => (podSet.minCount ?? count) < count)
    : undefined;
  const smallest = flexible ? resized(demands, flexible, flexible.podSet.minCount ?? 0) : demands;
  const smallestChoices = flexible ? choicesOf(smallest, queue, scope) : choices;

  const sources = progressSources(demands, choices);
  const misses: Miss[] = [];
  const seen = new Set<string>();
  let startAt: readonly number[] = [];
  while (misses.length < MOST_CYCLES) {
    const state = choices.map((_, index) => startAt[index] ?? 0).join();
    if (seen.has(state)) return { status: 'refused', demands: smallest, choices: smallestChoices, misses };
    seen.add(state);

    const full = runCycle(demands, choices, startAt, walker, setting);
    const reduced =
      flexible && full.status === 'missed' ? runReduced(demands, flexible, startAt, walker, setting) : full;
    if (walker.hasGuessed) return { status: 'undecided', ...unresolvedDoubt('the choice of flavors') };
    if (full.status === 'admitted') return full;
    if (reduced.status === 'admitted') return reduced;
    misses.push(reduced);
    startAt = sources.map((source) => full.pass.resumeAt[source] ?? 0);
  }
  return {
    status: 'undecided',
    reason: `Kueue's retries over the flavors were not followed past ${MOST_CYCLES} cycles`,
  };
}

export function resized(demands: readonly Demand[], changed: Demand, count: number): Demand[] {
  return demands.map((demand) => (demand === changed ? { ...demand, count } : demand));
}

/** The largest count above `low`, and below `high`, that a binary search finds to fit. `low` if it finds none. */
export function largestBetween(low: number, high: number, fits: (count: number) => boolean): number {
  let [fitting, failing] = [low, high];
  while (failing - fitting > 1) {
    const middle = Math.floor((fitting + failing) / 2);
    if (fits(middle)) fitting = middle;
    else failing = middle;
  }
  return fitting;
}

/** Partial admission: the same cycle with the most pods that fit, down to the minimum. */
function runReduced(
  demands: readonly Demand[],
  flexible: Demand,
  startAt: readonly number[],
  walker: FlavorWalker,
  setting: Setting,
): Admitted | Miss {
  const { queue, scope, planner } = setting;
  const runWith = (count: number, own: TopologyPlanner | undefined): Admitted | Miss => {
    const smaller = resized(demands, flexible, count);
    return runCycle(smaller, choicesOf(smaller, queue, scope), startAt, walker, { ...setting, planner: own });
  };
  // A probe has a planner of its own, since a success uses up room.
  const fits = (count: number): boolean => runWith(count, planner && new TopologyPlanner(scope)).status === 'admitted';
  return runWith(largestBetween(flexible.podSet.minCount ?? 0, flexible.count, fits), planner);
}

function runCycle(
  demands: readonly Demand[],
  choices: readonly Choice[],
  startAt: readonly number[],
  walker: FlavorWalker,
  setting: Setting,
): Admitted | Miss {
  const pass = walker.pass(choices, startAt);
  const miss = (cause?: Cause): Miss => ({ status: 'missed', pass, startAt, cause });
  if (pass.failed) return miss();

  const flavors = new Map(demands.map((demand) => [demand, flavorsOf(demand, choices, pass)]));
  const admitted: Admitted = { status: 'admitted', flavors, usage: pass.usage, slack: walker.slack };
  const claims: TopologyClaim[] = [];
  for (const [demand, own] of flavors) {
    if (!isPlacedByTopology(demand, setting)) continue;
    const withTopology = own.filter(({ topology }) => topology !== undefined);
    const [flavor] = withTopology;
    if (flavor === undefined || withTopology.length > 1)
      return miss(topologyFlavorCause(demand, withTopology, setting.queue));
    if (!defersPlacement(flavor)) claims.push({ ...demand, flavor: flavor.name });
  }

  const outcome = claims.length > 0 ? setting.planner?.place(claims) : undefined;
  if (outcome === undefined) return admitted;
  if (outcome.status === 'refused') return miss(outcome);
  return outcome.status === 'placed'
    ? { ...admitted, grants: outcome.grants }
    : { ...admitted, unchecked: outcome.reason };
}

/** A pod set keeps the flavors of what it requests itself. One that requests nothing follows its group's topology. */
function flavorsOf(demand: Demand, choices: readonly Choice[], { flavors }: Pass): Flavor[] {
  return flavors.filter((flavor, index) => {
    const choice = choices[index];
    if (!choice?.members.includes(demand)) return false;
    if (demand.charge.size === 0) return flavor.topology !== undefined;
    return choice.group.resources.some((resource) => demand.charge.has(resource));
  });
}

function isPlacedByTopology({ podSet, count }: Demand, { queue, scope }: Setting): boolean {
  return (
    count > 0 &&
    scope.target.gateIsOn('TopologyAwareScheduling') &&
    (queue.hasOnlyTopologies || requestsTopology(podSet))
  );
}

/** Whether an admission check finds or makes the nodes, after quota is reserved. */
export function defersPlacement({ checks }: Flavor): boolean {
  return checks.some(
    ({ controller }) => controller === MULTIKUEUE_CONTROLLER || controller === PROVISIONING_CONTROLLER,
  );
}

function topologyFlavorCause({ podSet }: Demand, flavors: readonly Flavor[], queue: ActiveQueue): Cause {
  const { name } = podSet.pods;
  const why = requestsTopology(podSet) ? 'it asks for a topology' : `every flavor of ${queue.title} has a topology`;
  const fault =
    flavors.length === 0
      ? {
          message: `\`${name}\` requests nothing from a flavor with a topology, so it cannot be placed`,
          help: 'give its containers requests, such as `cpu`',
        }
      : {
          message: `\`${name}\` would take ${listed(flavors.map((flavor) => flavor.name))}, and only one of its flavors may have a topology`,
          help: 'cover all that it requests in one resource group',
        };
  const notes = [`${why}, so Kueue must place it in exactly one such flavor`];
  return { rule: 'unavailable-topology', finding: { at: podSet.template, notes, ...fault } };
}
