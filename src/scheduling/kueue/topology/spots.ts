import { cached } from '../../model/memoize';
import type { Room, RoomOf } from './room';
import { type Domain, isLeaf } from './tree';

/** One particular domain, with its room for the pods of a search. */
export interface Spot {
  readonly domain: Domain;
  readonly room: Room;
  /** Its place among its siblings at each level. Kueue breaks ties in this order. */
  readonly indexes: readonly number[];
  readonly values: readonly string[];
}

export function byPath(a: Spot, b: Spot): number {
  const depth = a.indexes.findIndex((index, level) => index !== b.indexes[level]);
  return (a.indexes[depth] ?? 0) - (b.indexes[depth] ?? 0);
}

/**
 * The domains of one level under some parents, in path order. Kueue takes domains of equal room in that order, so
 * only the first `enough(room)` of each kind are listed, and a level of a million hosts costs what a small one does.
 * A domain of which none is enough is not entered.
 */
export function spotsAt(
  level: number,
  parents: readonly Spot[],
  roomOf: RoomOf,
  enough: (room: Room) => number,
): Spot[] {
  const spots: Spot[] = [];
  const byKind = new Map<string, { listed: number }>();
  const byRoom = new Map<Room, { listed: number }>();
  const isWanted = (room: Room): boolean => {
    const tally = cached(byRoom, room, () => cached(byKind, kindOf(room), () => ({ listed: 0 })));
    return tally.listed++ < enough(room);
  };

  const visit = (parent: Spot): void => {
    const depth = parent.indexes.length;
    let start = 0;
    for (const { domain, count, nameOf } of isLeaf(parent.domain) ? [] : parent.domain.runs) {
      const room = roomOf(domain, depth);
      const twins = enough(room) === 0 ? 0 : count;
      // Once a domain adds nothing, neither will its twins.
      for (let twin = 0, before = -1; twin < twins && spots.length > before; twin++) {
        before = spots.length;
        if (depth === level && !isWanted(room)) break;
        const spot = {
          domain,
          room,
          indexes: [...parent.indexes, start + twin],
          values: [...parent.values, nameOf(twin)],
        };
        if (depth === level) spots.push(spot);
        else visit(spot);
      }
      start += count;
    }
  };
  [...parents].sort(byPath).forEach(visit);
  return spots;
}

function kindOf({ pods, slices, fitsLeader }: Room): string {
  return `${pods.alone} ${pods.withLeader} ${slices.alone} ${slices.withLeader} ${fitsLeader}`;
}
