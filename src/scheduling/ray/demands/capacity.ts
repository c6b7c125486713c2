import { type Amounts, sumAmounts, timesThatFit } from '../amounts';
import { IMPLICIT_RESOURCE_PREFIX, type Request } from '../autoscaler/request';
import { rayNodeOf } from '../node';
import type { RayStart } from '../start';
import { asHeld, piecesOf, type Work } from './demand';
import { mostPods } from './hosts';

/**
 * A bound on how many of this work can run at once, with each group at its largest and nothing else running.
 * @param hosts For each of its pieces, the groups that can take it.
 */
export function mostAtOnce(work: Work, hosts: readonly (readonly RayStart[])[]): number {
  const parts = piecesOf(asHeld(work)).map((piece, index) => ({ piece, starts: hosts[index] ?? [] }));
  const everyHost = [...new Set(hosts.flat())];
  const bounds = parts.map(({ piece, starts }) =>
    Math.floor(overPods(starts, (start) => timesOnNode(piece, start)) / piece.count),
  );

  if (work.strategy === 'STRICT_SPREAD') {
    const pods = (starts: readonly RayStart[]): number => overPods(starts, () => 1);
    const size = parts.reduce((sum, { piece }) => sum + piece.count, 0);
    if (size > pods(everyHost) || parts.some(({ piece, starts }) => piece.count > pods(starts))) return 0;
  }
  const total: Amounts = sumAmounts(parts.map(({ piece }) => [piece.amounts, piece.count]));
  for (const [name, amount] of total) {
    bounds.push(
      timesThatFit(
        amount,
        overPods(everyHost, (start) => amountOn(start, name)),
      ),
    );
  }
  return bounds.reduce((least, bound) => Math.min(least, bound), Infinity);
}

function overPods(starts: readonly RayStart[], perPod: (start: RayStart) => number): number {
  return starts.reduce((sum, start) => {
    const [pods, each] = [mostPods(start.group), perPod(start)];
    return pods === 0 || each === 0 ? sum : sum + pods * each;
  }, 0);
}

/** Infinity where it is not known. */
function amountOn(start: RayStart, name: string): number {
  const node = rayNodeOf(start);
  if (name.startsWith(IMPLICIT_RESOURCE_PREFIX)) return 1;
  if (!node.settled) return Infinity;
  return node.resources.get(name) ?? (node.mayHaveResource(name) ? Infinity : 0);
}

function timesOnNode({ amounts }: Request, start: RayStart): number {
  const times = [...amounts].map(([name, amount]) => {
    const has = amountOn(start, name);
    // A fraction of a GPU cannot span two devices.
    return name === 'GPU' && amount < 1 ? has * timesThatFit(amount, 1) : timesThatFit(amount, has);
  });
  return Math.min(...times);
}
