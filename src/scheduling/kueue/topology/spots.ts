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
 */
export function spotsAt(
  level: number,
  parents: readonly Spot[],
  roomOf: RoomOf,
  enough: (room: Room) => number,
): Spot[] {
  const spots: Spot[] = [];
  const listed = new Map<string, number>();
  const isWanted = (room: Room): boolean => {
    const { pods, slices, fitsLeader } = room;
    const kind = `${pods.alone} ${pods.withLeader} ${slices.alone} ${slices.withLeader} ${fitsLeader}`;
    const earlier = listed.get(kind) ?? 0;
    listed.set(kind, earlier + 1);
    return earlier < enough(room);
  };

  const visit = (parent: Spot): void => {
    const depth = parent.indexes.length;
    let start = 0;
    for (const { domain, count, nameOf } of isLeaf(parent.domain) ? [] : parent.domain.runs) {
      const room = roomOf(domain, depth);
      // Once a domain adds nothing, neither will its twins.
      for (let twin = 0, before = -1; twin < count && spots.length > before; twin++) {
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
