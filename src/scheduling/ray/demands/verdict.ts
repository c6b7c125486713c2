import { type RayClusterView, rayClustersOf } from '../../kuberay/cluster';
import { memoize } from '../../model/memoize';
import type { Scope } from '../../scope';
import { readGroup } from '../autoscaler/node-types';
import type { Request } from '../autoscaler/request';
import { type RayStart, startsOfCluster } from '../start';
import { mostAtOnce } from './capacity';
import { type Demand, piecesOf } from './demand';
import { lacksOfType, type Match, matchesFor, mostPods, Sureness } from './hosts';
import { demandsOn } from './index';

/** Why a demand waits, whatever else runs. */
export type Obstacle =
  /** No group's nodes can take this piece of it. */
  | { readonly kind: 'no-host'; readonly piece: Request; readonly nearest: Match }
  /** Only groups that may be empty can take this piece, and the autoscaler does not know that they can. */
  | {
      readonly kind: 'not-from-zero';
      readonly piece: Request;
      readonly start: RayStart;
      readonly lacks: readonly string[];
    }
  /** The groups that can take it hold at most this many. */
  | { readonly kind: 'too-many'; readonly most: number; readonly wanted: number; readonly isProven: boolean };

/** One demand against its cluster. */
export interface Verdict {
  readonly cluster: RayClusterView;
  readonly demand: Demand;
  /** The groups that can take a piece of it. */
  readonly hosts: readonly Match[];
  readonly obstacle?: Obstacle;
  /** Set when only groups whose manifest leaves the matter open can take some piece. */
  readonly doubt?: Match;
}

export const verdictsOn = memoize((cluster: RayClusterView, scope: Scope): readonly Verdict[] =>
  demandsOn(cluster, scope).map((demand) => judge(demand, cluster, startsOfCluster(cluster, scope.target))),
);

export function verdictsOf(scope: Scope): Verdict[] {
  return rayClustersOf(scope).flatMap((cluster) => verdictsOn(cluster, scope));
}

function judge(demand: Demand, cluster: RayClusterView, starts: readonly RayStart[]): Verdict {
  const parts = piecesOf(demand).map((piece) => {
    const matches = matchesFor(piece, starts);
    return { piece, matches, hosts: matches.filter(({ sureness }) => sureness <= Sureness.undetected) };
  });
  const hosts = [...new Map(parts.flatMap((part) => part.hosts).map((match) => [match.start, match])).values()];
  const verdict = { cluster, demand, hosts };

  for (const { piece, matches } of parts) {
    const [nearest] = matches;
    if (nearest && nearest.sureness > Sureness.undetected)
      return { ...verdict, obstacle: { kind: 'no-host', piece, nearest } };
  }
  const doubt = parts.map((part) => part.hosts[0]).find((best) => best && best.sureness > 0);
  const [fromZero] = cluster.autoscaling ? parts.flatMap((part) => notFromZero(part.piece, part.hosts)) : [];
  if (fromZero) return { ...verdict, obstacle: fromZero };

  const boundAmong = (limit: number): number =>
    mostAtOnce(
      demand,
      parts.map(({ matches }) => matches.filter(({ sureness }) => sureness <= limit).map(({ start }) => start)),
    );
  const most = boundAmong(Sureness.undetected);
  const wanted = [demand.count, demand.peak ?? 0].find((count) => count > most);
  if (wanted === undefined) return { ...verdict, doubt };
  // Tasks take turns, so they run in the end if even one fits.
  const isProven = boundAmong(Sureness.likely) < (demand.kind === 'task' ? 1 : demand.count);
  return { ...verdict, obstacle: { kind: 'too-many', most, wanted, isProven } };
}

function notFromZero(piece: Request, hosts: readonly Match[]): Obstacle[] {
  const usable = hosts.map(({ start }) => start).filter(({ group }) => mostPods(group) > 0);
  const views = usable.map((start) => {
    const { type, unreadable } = readGroup(start.group, start.cluster);
    const needsNoLaunch = start.group.isHead || type.min > 0 || unreadable.length > 0;
    return { start, lacks: needsNoLaunch ? [] : lacksOfType(piece, type) };
  });
  const [nearest] = views.sort((a, b) => a.lacks.length - b.lacks.length);
  return nearest && nearest.lacks.length > 0 ? [{ kind: 'not-from-zero', piece, ...nearest }] : [];
}
