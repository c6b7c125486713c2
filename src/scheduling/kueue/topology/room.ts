import { cached } from '../../model/memoize';
import type { NodeGroup } from '../../model/node-group';
import type { Resources } from '../../model/resources';
import { type Profile, profilesFor } from './profiles';
import { type Domain, type Leaf, UNLIMITED_NODES } from './tree';

/** One search: some workers, and perhaps a leader that must be near them. Levels are depths, with 0 the coarsest. */
export interface Search {
  readonly count: number;
  /** What one worker takes, its pod slot included. */
  readonly worker: Resources;
  readonly leader?: Resources;
  /** The nodes that the workers may run on. Kueue does not ask this for the leader. */
  readonly usable: ReadonlySet<NodeGroup>;
  readonly mode: 'required' | 'preferred' | 'unconstrained';
  /** Take the domains with the most room first. Otherwise, those with the least. */
  readonly bestFit: boolean;
  readonly startLevel: number;
  readonly lastLevel: number;
  readonly sliceLevel: number;
  readonly sliceSize: number;
  /** For each level, the pods that an inner slice layer keeps together there: 1 where none does. */
  readonly units: readonly number[];
}

/** How much fits, with and without the leader taking its share. */
export interface Capacity {
  readonly alone: number;
  readonly withLeader: number;
}

export interface Room {
  readonly pods: Capacity;
  /** Zero below the slice level. */
  readonly slices: Capacity;
  readonly fitsLeader: boolean;
}

export type RoomOf = (domain: Domain, level: number) => Room;

const NOTHING: Capacity = { alone: 0, withLeader: 0 };
/** The room of a domain that has no usable node. */
export const NO_ROOM: Room = { pods: NOTHING, slices: NOTHING, fitsLeader: false };

export function inUnits({ alone, withLeader }: Capacity, size: number): Capacity {
  return { alone: Math.floor(alone / size), withLeader: Math.floor(withLeader / size) };
}

/** Counts from the leaves up, once for each profile. The root is at level -1. */
export function roomCounter(search: Search): RoomOf {
  const known = new Map<Profile, Room>();
  const profileOf = profilesFor(search.usable);
  const sliced = (room: Room, level: number): Room =>
    level === search.sliceLevel ? { ...room, slices: inUnits(room.pods, search.sliceSize) } : room;

  const roomIn = (profile: Profile, level: number): Room =>
    cached(known, profile, () => {
      if (profile.leaf) return sliced(leafRoom(profile.leaf, search), level);
      const children = profile.parts.map((part) => ({ room: roomIn(part.profile, level + 1), count: part.count }));
      return sliced(branchRoom(children, search.units[level + 1] ?? 1, search.leader !== undefined), level);
    });
  return (domain, level) => {
    const profile = profileOf(domain);
    return profile ? roomIn(profile, level) : NO_ROOM;
  };
}

function leafRoom(leaf: Leaf, { worker, leader }: Search): Room {
  const fitsLeader = leader !== undefined && timesFitting(leader, leaf) > 0;
  const alone = timesFitting(worker, leaf);
  return {
    pods: { alone, withLeader: fitsLeader ? timesFitting(worker, leaf, leader) : alone },
    slices: NOTHING,
    fitsLeader,
  };
}

export function timesFitting(pod: Resources, { free, groups }: Leaf, beside?: Resources): number {
  let times = UNLIMITED_NODES;
  for (const [name, amount] of pod) {
    if (amount === 0n || (!free.has(name) && groups.some((group) => group.mayOffer(name)))) continue;
    times = Math.min(times, Number(((free.get(name) ?? 0n) - (beside?.get(name) ?? 0n)) / amount));
  }
  return Math.max(0, times);
}

/** The leader goes where it costs the workers least. */
function branchRoom(children: readonly { room: Room; count: number }[], unit: number, hasLeader: boolean): Room {
  const total = (capacityOf: (room: Room) => Capacity, step: number): Capacity => {
    let [alone, leastLoss] = [0, Infinity];
    for (const { room, count } of children) {
      const own = inUnits(capacityOf(room), step);
      alone += own.alone * step * count;
      if (room.fitsLeader || !hasLeader) leastLoss = Math.min(leastLoss, (own.alone - own.withLeader) * step);
    }
    return { alone, withLeader: Math.max(0, alone - leastLoss) };
  };
  return {
    pods: total(({ pods }) => pods, unit),
    slices: total(({ slices }) => slices, 1),
    fitsLeader: children.some(({ room }) => room.fitsLeader),
  };
}
