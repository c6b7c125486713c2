import type { Labels } from '../../model/labels';
import { type Amounts, rounded, timesThatFit } from '../amounts';
import { matchesSelector } from '../selectors';
import type { NodeType } from './node-types';
import { IMPLICIT_RESOURCE_PREFIX, type Request } from './request';

/** A node as the autoscaler keeps account of it during one pass. */
export interface PlannedNode {
  readonly type: NodeType;
  readonly isRunning: boolean;
  readonly total: Amounts;
  readonly free: Amounts;
  readonly labels: Labels;
  /** The `STRICT_SPREAD` groups that have a bundle here. */
  readonly spreads: readonly number[];
  /** The resources that the requests planned here name. */
  readonly requested: ReadonlySet<string>;
  /** How early a selector matched, for the first request here that has any. */
  readonly labelRank: number;
}

/** What a node would take of the waiting requests. */
export interface Trial {
  readonly after: PlannedNode;
  readonly taken: ReadonlyMap<Request, number>;
  /** Compared from left to right; higher is better. */
  readonly score: readonly number[];
}

/** What stays the same while one set of requests is placed. */
export interface Conditions {
  /** Set when no two of the requests may share a node. */
  readonly spread?: number;
  /** Whether to count as the raylet does, in exact steps. The autoscaler uses floats. */
  readonly fixedPoint: boolean;
  /** Accounts for work done, and throws when there has been too much. */
  readonly spend: (steps: number) => void;
}

export function emptyNode(type: NodeType, running?: { resources: Amounts; labels: Labels }): PlannedNode {
  const { resources, labels } = running ?? type;
  const ledger = { total: resources, free: resources, spreads: [], requested: new Set<string>(), labelRank: 0 };
  return { type, isRunning: running !== undefined, labels, ...ledger };
}

/** Walks the requests once, in order, and takes all that fit. Undefined if none does. */
export function tryNode(
  node: PlannedNode,
  waiting: ReadonlyMap<Request, number>,
  conditions: Conditions,
): Trial | undefined {
  const { spread } = conditions;
  conditions.spend(waiting.size);
  if (spread !== undefined && node.spreads.includes(spread)) return undefined;

  const taken = new Map<Request, number>();
  let { free, labelRank } = node;
  for (const [request, count] of waiting) {
    if (!fits(request.amounts, free)) continue;
    const matched = request.selectors.findIndex((selector) => matchesSelector(selector, node.labels));
    if (matched < 0 && request.selectors.length > 0) continue;
    const [times, left] = subtract(request.amounts, free, spread === undefined ? count : 1, conditions);
    taken.set(request, times);
    free = left;
    labelRank ||= matched < 0 ? 0 : request.selectors.length - matched;
    if (spread !== undefined) break;
  }
  if (taken.size === 0) return undefined;

  const requested = new Set([...node.requested, ...[...taken.keys()].flatMap(({ amounts }) => [...amounts.keys()])]);
  const spreads = spread === undefined ? node.spreads : [...node.spreads, spread];
  const after = { ...node, free, labelRank, requested, spreads };
  return { after, taken, score: scoreOf(after) };
}

function freeOf(free: Amounts, name: string): number {
  return free.get(name) ?? (name.startsWith(IMPLICIT_RESOURCE_PREFIX) ? 1 : 0);
}

function fits(amounts: Amounts, free: Amounts): boolean {
  for (const [name, amount] of amounts) if (amount > freeOf(free, name)) return false;
  return true;
}

/** Takes `amounts` as often as they fit, up to `most` times. */
function subtract(
  amounts: Amounts,
  before: Amounts,
  most: number,
  { fixedPoint, spend }: Conditions,
): [number, Amounts] {
  const free = new Map(before);
  const entries = [...amounts];
  if (
    fixedPoint ||
    entries.every(([name, amount]) => Number.isInteger(amount) && Number.isInteger(freeOf(free, name)))
  ) {
    const times = Math.min(most, ...entries.map(([name, amount]) => timesThatFit(amount, freeOf(free, name))));
    for (const [name, amount] of entries) free.set(name, rounded(freeOf(free, name) - amount * times));
    return [times, free];
  }
  // Each subtraction of a fraction rounds, and that decides whether the last one fits.
  let times = 0;
  for (; times < most && fits(amounts, free); times++) {
    spend(1);
    for (const [name, amount] of entries) free.set(name, freeOf(free, name) - amount);
  }
  return [times, free];
}

function scoreOf({ type, total, free, requested, labelRank }: PlannedNode): number[] {
  const wastesGpus = (total.get('GPU') ?? 0) > 0 && !requested.has('GPU');
  const matching = [...requested].filter((name) => total.has(name)).length;
  const uses = [...total]
    .filter(([, amount]) => amount !== 0)
    .map(([name, amount]) => amount * ((amount - freeOf(free, name)) / amount) ** 3);
  const [least, mean] = uses.length === 0 ? [0, 0] : [Math.min(...uses), uses.reduce((a, b) => a + b) / uses.length];
  return [labelRank, wastesGpus ? 0 : 1, matching, least, mean, type.priority ?? 0];
}
