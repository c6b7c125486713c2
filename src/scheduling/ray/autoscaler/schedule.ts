// One pass of the scheduler of Ray's autoscaler v2. Identical nodes and requests are held once, with a count.
import type { Labels } from '../../model/labels';
import { memoize } from '../../model/memoize';
import type { Amounts } from '../amounts';
import type { NodeType } from './node-types';
import {
  compareKeys,
  type Gang,
  gangsInSchedulingOrder,
  inSchedulingOrder,
  type Request,
  requestsOfGang,
} from './request';
import { type Conditions, emptyNode, type PlannedNode, type Trial, tryNode } from './trial';

/** The release whose `autoscaler/v2/scheduler.py` this follows. */
export const MODELLED_RAY_VERSION = '2.56.1';
const MOST_STEPS = 300_000;

/** A group, and the idle nodes that it has now: at least its minimum, as the operator sees to. */
export interface GroupState {
  readonly type: NodeType;
  readonly running: number;
  /** What those nodes report, where it differs from their type. */
  readonly actual?: { readonly resources: Amounts; readonly labels: Labels };
}

export interface Problem {
  /** In the order of the manifest, which breaks ties. */
  readonly groups: readonly GroupState[];
  readonly gangs: readonly Gang[];
  /** Tasks and actors. */
  readonly requests: readonly Request[];
  /** Set to count in the raylet's exact steps, and not in the autoscaler's floats. */
  readonly fixedPoint?: boolean;
}

export interface Solution {
  /** New pods, by the name of their type. */
  readonly launches: ReadonlyMap<string, number>;
  /** How many of each request or placement group find no node. Those that all do are left out. */
  readonly unplaced: ReadonlyMap<Request | Gang, number>;
}

interface Run {
  readonly node: PlannedNode;
  readonly count: number;
}

interface Choice extends Trial {
  readonly run: Run;
}

class GaveUp extends Error {}

/** What the autoscaler would launch. Undefined if that takes too long to work out. */
export function schedule(problem: Problem): Solution | undefined {
  try {
    return solve(problem);
  } catch (error) {
    if (error instanceof GaveUp) return undefined;
    throw error;
  }
}

function solve({ groups, gangs, requests, fixedPoint = false }: Problem): Solution {
  let [steps, spreads] = [0, 0];
  const spend = (more: number): void => {
    if ((steps += more) > MOST_STEPS) throw new GaveUp();
  };
  const types = groups.map(({ type }) => type);
  const unplaced = new Map<Request | Gang, number>();
  let nodes: readonly Run[] = groups
    .filter(({ running }) => running > 0)
    .map(({ type, running, actual }) => ({ node: emptyNode(type, actual ?? type), count: running }));

  for (const gang of gangsInSchedulingOrder(gangs)) {
    const bundles = requestsOfGang(gang);
    for (let left = gang.count; left > 0 && !unplaced.has(gang); left--) {
      const spread = gang.strategy === 'STRICT_SPREAD' ? spreads++ : undefined;
      const attempt = place(bundles, nodes, types, { spread, fixedPoint, spend });
      if (attempt.waiting.size > 0) unplaced.set(gang, left);
      else nodes = attempt.nodes;
    }
  }
  const last = place(requests, nodes, types, { fixedPoint, spend });
  const launched = countByType(last.nodes.filter(({ node }) => !node.isRunning));
  const launches = new Map([...launched].map(([{ name }, count]) => [name, count]));
  return { launches, unplaced: new Map([...unplaced, ...last.waiting]) };
}

function countByType(runs: readonly Run[]): Map<NodeType, number> {
  const counts = new Map<NodeType, number>();
  for (const { node, count } of runs) counts.set(node.type, (counts.get(node.type) ?? 0) + count);
  return counts;
}

/** Fills the best node again and again: first among those that exist or are planned, then among fresh ones. */
function place(
  requests: readonly Request[],
  existing: readonly Run[],
  types: readonly NodeType[],
  conditions: Conditions,
): { nodes: Run[]; waiting: Map<Request, number> } {
  const ordered = inSchedulingOrder(requests.filter(({ count }) => count > 0));
  const waiting = new Map(ordered.map((request) => [request, request.count]));
  const counts = countByType(existing);
  const fresh = types.map((type) => ({ node: emptyNode(type), count: type.max - (counts.get(type) ?? 0) }));
  const old = fill(existing, waiting, conditions, false);
  const added = fill(
    fresh.filter(({ count }) => count > 0),
    waiting,
    conditions,
    true,
  );
  return { nodes: [...old.filled, ...old.rest, ...added.filled], waiting };
}

function fill(
  candidates: readonly Run[],
  waiting: Map<Request, number>,
  conditions: Conditions,
  takeTurns: boolean,
): { filled: Run[]; rest: Run[] } {
  const filled: Run[] = [];
  const rest = [...candidates];
  while (waiting.size > 0) {
    const choices = choicesAmong(rest, waiting, conditions);
    const [best, second] = choices.toSorted((a, b) => compareKeys(b.score, a.score));
    if (!best) break;
    const isTied = second !== undefined && compareKeys(best.score, second.score) === 0;
    const times = takeTurns && isTied ? 1 : repeatsOf(best, choices, waiting);
    for (const [request, taken] of best.taken) {
      const left = (waiting.get(request) ?? 0) - taken * times;
      if (left > 0) waiting.set(request, left);
      else waiting.delete(request);
    }
    filled.push({ node: best.after, count: times });

    const index = rest.indexOf(best.run);
    const unused = best.run.count > times ? [{ node: best.run.node, count: best.run.count - times }] : [];
    rest.splice(index, 1);
    rest.splice(takeTurns ? rest.length : index, 0, ...unused);
  }
  return { filled, rest };
}

const stateOf = memoize(({ type, free, spreads }: PlannedNode): string =>
  JSON.stringify([type.name, ...free, spreads]),
);

/** Of the nodes that are not running yet and are in one state, Ray tries only the first. */
function choicesAmong(runs: readonly Run[], waiting: ReadonlyMap<Request, number>, conditions: Conditions): Choice[] {
  const seen = new Set<string>();
  return runs.flatMap((run) => {
    const trial = tryNode(run.node, waiting, conditions);
    if (!trial || (!run.node.isRunning && seen.has(stateOf(run.node)))) return [];
    if (!run.node.isRunning) seen.add(stateOf(run.node));
    return { ...trial, run };
  });
}

/** How often the best choice wins in a row: for as long as enough requests wait to give every trial the same result. */
function repeatsOf(best: Choice, choices: readonly Choice[], waiting: ReadonlyMap<Request, number>): number {
  return [...best.taken].reduce((times, [request, taken]) => {
    const most = choices.reduce((largest, choice) => Math.max(largest, choice.taken.get(request) ?? 0), 0);
    return Math.min(times, 1 + Math.floor(((waiting.get(request) ?? 0) - most) / taken));
  }, best.run.count);
}
