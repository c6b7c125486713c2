import type { Demands, RaySelector, RayToleration } from '../../../scheduling/model/demands';
import type { Path } from '../../../scheduling/model/field';
import { didYouMean } from '../../../scheduling/model/spelling';
import { type RayTaints, tolerationSelector } from '../../../scheduling/ray/taints';
import type { PropSite } from '../../props/props-error';
import { unlessEmpty } from '../../props/schemas';
import type { RayFeature } from './feature';

const SELECTORS_VARIABLE = 'RAYFIT_LABEL_SELECTORS';
/** The selector that tolerates nothing. */
const DEFAULT_SET = 'default';

interface TolerationProps {
  readonly rayTolerations?: Readonly<Record<string, readonly RayToleration[]>>;
  readonly demands?: Demands<unknown>;
}

interface TolerationSet {
  readonly name: string;
  readonly tolerations: readonly RayToleration[];
  readonly at: Path;
}

/** Gives every Ray pod the label selector of each set of tolerations, as JSON in its environment. */
export function raySelectors(props: TolerationProps, site: PropSite): RayFeature {
  const sets = tolerationSets(props);
  for (const [index, { name, at }] of sets.entries()) {
    if (sets.findIndex((other) => other.name === name) === index) continue;
    throw site.at(...at).error(`gives a second selector the name \`${name}\``, 'use another name');
  }
  return {
    pod: ({ head, workers, container }) => {
      const taints = [head, ...workers].map((node) => node.props.rayTaints ?? {}).filter(unlessEmpty);
      if (taints.length === 0 && sets.length === 1) return undefined;
      const selectors = Object.fromEntries(sets.map((set) => [set.name, selectorOf(set, taints, site)]));
      return {
        spec: {
          containers: [{ name: container, env: [{ name: SELECTORS_VARIABLE, value: JSON.stringify(selectors) }] }],
        },
      };
    },
  };
}

function tolerationSets({ rayTolerations = {}, demands = {} }: TolerationProps): TolerationSet[] {
  const ofDemands = (['tasks', 'actors', 'placementGroups'] as const).flatMap((list) =>
    (demands[list] ?? []).flatMap(({ name, tolerations }, index) =>
      tolerations ? [{ name, tolerations, at: ['demands', list, index, 'tolerations'] }] : [],
    ),
  );
  return [
    { name: DEFAULT_SET, tolerations: [], at: [] },
    ...Object.entries(rayTolerations).map(([name, tolerations]) => ({
      name,
      tolerations,
      at: ['rayTolerations', name],
    })),
    ...ofDemands,
  ];
}

function selectorOf({ tolerations, at }: TolerationSet, taints: readonly RayTaints[], site: PropSite): RaySelector {
  const keys = taints.flatMap((each) => Object.keys(each));
  for (const [index, { key }] of tolerations.entries()) {
    if (keys.includes(key)) continue;
    const help = didYouMean(key, keys) ?? "add it to a group's `rayTaints`, or remove the toleration";
    throw site.at(...at, index, 'key').error(`is \`${key}\`, but no group has such a taint`, help);
  }
  return tolerationSelector(tolerations, taints);
}
