// Kueue's topology assignment for one pod set, or a leader and its workers. It is greedy and never backtracks.
import { type Capacity, inUnits, NO_ROOM, type Room, roomCounter, type RoomOf, type Search } from './room';
import { byPath, type Spot, spotsAt } from './spots';
import type { Branch } from './tree';

/** The workers that one domain gets, and whether it gets the leader. */
export interface Share {
  readonly spot: Spot;
  readonly pods: number;
  readonly leader: boolean;
}

/** What is to be shared out among the domains of one level, in units of `size` pods. */
interface Load {
  readonly units: number;
  readonly size: number;
  readonly leader: boolean;
  readonly capacityOf: (room: Room) => Capacity;
}

export class Assigner {
  private readonly roomOf: RoomOf;
  private readonly root: Spot;
  private readonly slices: Load;

  constructor(
    tree: Branch,
    private readonly search: Search,
  ) {
    this.roomOf = roomCounter(search);
    this.root = { domain: tree, room: this.roomOf(tree, -1), indexes: [], values: [] };
    this.slices = {
      units: Math.floor(search.count / search.sliceSize),
      size: search.sliceSize,
      leader: search.leader !== undefined,
      capacityOf: (room) => room.slices,
    };
  }

  /** The domain that holds the most workers, of those that they would all have to share. */
  roomiest(): Spot | undefined {
    const { mode, startLevel } = this.search;
    const spots =
      mode === 'required'
        ? spotsAt(startLevel, [this.root], this.roomOf, (room) => Number(room !== NO_ROOM))
        : [this.root];
    const hosts = spots.filter(({ room }) => room.fitsLeader || !this.slices.leader);
    return hosts.sort((a, b) => b.room.slices.withLeader - a.room.slices.withLeader)[0];
  }

  /** The leaves that get pods, in path order. Undefined when Kueue finds no place. */
  assign(): Share[] | undefined {
    const { sliceLevel, lastLevel } = this.search;
    let shares = this.chooseDomains(this.search.startLevel);
    for (let level = shares?.[0]?.spot.indexes.length ?? Infinity; shares && level <= lastLevel; level++) {
      shares = level <= sliceLevel ? this.shareSlices(level, shares) : this.sharePods(level, shares);
    }
    return shares?.sort((a, b) => byPath(a.spot, b.spot));
  }

  /** The tightest domain that holds everything, else a coarser one if that is allowed, else several. */
  private chooseDomains(level: number): Share[] | undefined {
    const { slices, search } = this;
    const spots = this.candidates(level, [this.root], slices).sort(this.order('withLeader'));
    const tightest = tightestFor(spots, slices);
    if (tightest) return [{ spot: tightest, pods: slices.units * slices.size, leader: slices.leader }];
    if (search.mode === 'required') return undefined;
    if (search.mode === 'preferred' && level > 0) return this.chooseDomains(level - 1);

    const leaders = slices.leader ? leaderFirst(spots, slices).slice(0, 1) : [];
    const others = spots.filter((spot) => !leaders.includes(spot)).sort(this.order('alone'));
    return fill([...leaders, ...others], slices, search.bestFit);
  }

  /** Down to the slice level, the children of all the chosen domains are pooled and filled afresh. */
  private shareSlices(level: number, parents: readonly Share[]): Share[] | undefined {
    return this.share(level, parents, this.slices);
  }

  /** Below it, each domain shares its own pods among its own children. */
  private sharePods(level: number, parents: readonly Share[]): Share[] | undefined {
    const size = this.search.units[level] ?? 1;
    const capacityOf = (room: Room): Capacity => inUnits(room.pods, size);
    const shares = parents.map((parent) =>
      this.share(level, [parent], { units: Math.floor(parent.pods / size), size, leader: parent.leader, capacityOf }),
    );
    return shares.every((some) => some !== undefined) ? shares.flat() : undefined;
  }

  private share(level: number, parents: readonly Share[], load: Load): Share[] | undefined {
    const children = this.candidates(
      level,
      parents.map(({ spot }) => spot),
      load,
    );
    return fill(children.sort(this.order('alone')), load, this.search.bestFit);
  }

  private candidates(level: number, parents: readonly Spot[], { units, capacityOf }: Load): Spot[] {
    // One more for the leader, and one for the remainder that best fit looks ahead with.
    const enough = (room: Room): number =>
      room === NO_ROOM && units > 0 ? 0 : Math.ceil(units / (capacityOf(room).alone || Infinity)) + 2;
    return spotsAt(level, parents, this.roomOf, enough);
  }

  private order(measure: keyof Capacity): (a: Spot, b: Spot) => number {
    const direction = this.search.bestFit ? -1 : 1;
    return (a, b) =>
      (measure === 'withLeader' ? Number(b.room.fitsLeader) - Number(a.room.fitsLeader) : 0) ||
      direction * (a.room.slices[measure] - b.room.slices[measure]) ||
      a.room.pods[measure] - b.room.pods[measure] ||
      byPath(a, b);
  }
}

function offer({ room }: Spot, { capacityOf, leader }: Load): number {
  return capacityOf(room)[leader ? 'withLeader' : 'alone'];
}

function holds(spot: Spot, load: Load): boolean {
  return offer(spot, load) >= load.units && (spot.room.fitsLeader || !load.leader);
}

/** The first of the domains that hold the whole load with the least to spare. */
function tightestFor(spots: readonly Spot[], load: Load): Spot | undefined {
  return spots.filter((spot) => holds(spot, load)).sort((a, b) => offer(a, load) - offer(b, load))[0];
}

/** Moves to the front the first domain where the leader leaves enough room, over all of them, for the workers. */
function leaderFirst(spots: readonly Spot[], { units, capacityOf }: Load): readonly Spot[] {
  const total = spots.reduce((sum, { room }) => sum + capacityOf(room).alone, 0);
  const host = spots.find(({ room }) => {
    const { alone, withLeader } = capacityOf(room);
    return room.fitsLeader && total - (alone - withLeader) >= units;
  });
  return host ? [host, ...spots.filter((spot) => spot !== host)] : spots;
}

/** Takes all that each domain holds, until one can hold the rest. */
function fill(spots: readonly Spot[], load: Load, bestFit: boolean): Share[] | undefined {
  const ordered = load.leader ? leaderFirst(spots, load) : spots;
  const shares: Share[] = [];
  let rest = load;
  for (const [position, spot] of ordered.entries()) {
    if (holds(spot, rest)) {
      const last = (bestFit && tightestFor(ordered.slice(position), rest)) || spot;
      return [...shares, { spot: last, pods: rest.units * rest.size, leader: rest.leader }];
    }
    const units = Math.min(offer(spot, rest), rest.units);
    const leader = rest.leader && spot.room.fitsLeader;
    if (units > 0 || leader) shares.push({ spot, pods: units * rest.size, leader });
    rest = { ...rest, units: rest.units - units, leader: rest.leader && !leader };
  }
  return undefined;
}
