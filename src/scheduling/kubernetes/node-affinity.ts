import type { NodeSelectorTerm, PodSpec } from '../../imports/types';
import { asRequirements, entryOf, meets, parseInt64, type Requirement } from '../model/labels';
import { groupBy } from '../model/memoize';
import type { NodeGroup } from '../model/node-group';
import { holdsUnresolved } from '../model/unresolved';

/** `maybe` when it turns on something that the inventory or the manifest leaves open. */
export type Match = 'yes' | 'maybe' | 'no';

/** As much of a node as selectors read. */
export type LabelledNodes = Pick<NodeGroup, 'labels' | 'openLabel' | 'hosts'>;

export function allOf(matches: readonly Match[]): Match {
  return matches.includes('no') ? 'no' : matches.includes('maybe') ? 'maybe' : 'yes';
}

export function anyOf(matches: readonly Match[]): Match {
  return matches.includes('yes') ? 'yes' : matches.includes('maybe') ? 'maybe' : 'no';
}

export function requiredTerms(pod: Pick<PodSpec, 'affinity'>): readonly NodeSelectorTerm[] | undefined {
  return pod.affinity?.nodeAffinity?.requiredDuringSchedulingIgnoredDuringExecution?.nodeSelectorTerms;
}

/** Whether the nodes meet a pod's `nodeSelector` and its required node affinity. */
export function selectsNodes(pod: Pick<PodSpec, 'nodeSelector' | 'affinity'>, nodes: LabelledNodes): Match {
  const selector = asRequirements(pod.nodeSelector);
  const terms = requiredTerms(pod);
  if (terms === undefined) return matchRequirements(selector, nodes);
  return anyOf(
    terms.map(({ matchExpressions = [], matchFields = [] }) => {
      if (matchExpressions.length + matchFields.length === 0) return 'no';
      return allOf([matchRequirements([...selector, ...matchExpressions], nodes), matchName(matchFields, nodes)]);
    }),
  );
}

/** Whether the nodes meet all the requirements at once. */
export function matchRequirements(requirements: readonly Requirement[], nodes: LabelledNodes): Match {
  return allOf([...groupBy(requirements, ({ key }) => key)].map(([key, wanted]) => matchLabel(key, wanted, nodes)));
}

function matchLabel(key: string, wanted: readonly Requirement[], nodes: LabelledNodes): Match {
  const value = entryOf(nodes.labels, key);
  const known = value === undefined ? nodes.openLabel(key) : undefined;
  if (known === undefined) {
    if (wanted.every((requirement) => meets(value, requirement))) return 'yes';
    return holdsUnresolved(value === undefined ? key : [value, wanted]) ? 'maybe' : 'no';
  }

  const all = [...known, ...wanted];
  const verdicts = telltaleValues(all)
    .filter((candidate) => known.every((requirement) => meets(candidate, requirement)))
    .map((candidate) => wanted.every((requirement) => meets(candidate, requirement)));
  if (!verdicts.includes(true)) return holdsUnresolved(all) ? 'maybe' : 'no';
  return verdicts.includes(false) ? 'maybe' : 'yes';
}

/** Enough values to show every outcome of the requirements: absence, each value named, its neighbours, and another. */
function telltaleValues(requirements: readonly Requirement[]): (string | undefined)[] {
  const named = requirements.flatMap(({ values = [] }) => values);
  const neighbours = named.flatMap((value) => {
    const number = parseInt64(value);
    return number === undefined ? [] : [String(number - 1n), String(number + 1n)];
  });
  return [undefined, ...named, ...neighbours, 'any other value'];
}

/** Whether the nodes meet requirements on `metadata.name`. */
export function matchName(fields: readonly Requirement[], { hosts }: LabelledNodes): Match {
  if (fields.length === 0) return 'yes';
  const name = hosts?.[0]?.name;
  if (name === undefined || holdsUnresolved(fields)) return 'maybe';
  return fields.every((field) => meets(name, field)) ? 'yes' : 'no';
}
