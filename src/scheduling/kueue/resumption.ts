// Where each choice of flavor resumes in the next scheduling cycle.
import type { Demand } from './demand';
import type { Choice } from './flavor-pass';

/**
 * For each choice, the one whose progress it takes up: itself, unless pod sets share a group name. Kueue files progress
 * by resource, with the members of a group side by side. It then looks under one resource only, and at the place that
 * the group's first member has in the spec. So a choice may find another's progress, or none (-1).
 */
export function progressSources(demands: readonly Demand[], choices: readonly Choice[]): number[] {
  if (choices.every(({ members }) => members.length === 1)) return choices.map((_, index) => index);
  const filed = [
    ...new Set(demands.flatMap((demand) => choices.find(({ members }) => members.includes(demand))?.members ?? demand)),
  ];
  return choices.map(({ members, group, asked }) => {
    const holder = filed[demands.findIndex((demand) => members.includes(demand))];
    const resource = [...asked.keys()].reduce((first, other) => (hashOf(other) < hashOf(first) ? other : first));
    const source = choices.findIndex((other) => other.group === group && other.members.some((each) => each === holder));
    // One that requests nothing is given all of its group's resources that have a topology.
    const hasEntry = holder?.charge.size === 0 ? choices[source]?.asked.has(resource) : holder?.charge.has(resource);
    return hasEntry ? source : -1;
  });
}

/** Kueue keeps resources in the order of their 64-bit FNV-1a hashes. */
function hashOf(resource: string): bigint {
  return [...resource].reduce(
    (hash, character) => BigInt.asUintN(64, (hash ^ BigInt(character.charCodeAt(0))) * 0x100000001b3n),
    0xcbf29ce484222325n,
  );
}
