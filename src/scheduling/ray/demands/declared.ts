import type { Demands, NamedDemand, PlacementGroupDemand, RaySelector, WorkDemand } from '../../model/demands';
import { intersectSelectors } from '../selectors';
import { type RayTaints, tolerationSelector } from '../taints';
import { amountsOf, requestOf, type Work } from './demand';

/** The selector that the code must pass: its own, narrowed to avoid each of the cluster's taints that it does not tolerate. */
export function effectiveSelector(
  selector: RaySelector | undefined,
  { tolerations = [] }: Pick<NamedDemand, 'tolerations'>,
  taints: readonly RayTaints[],
): RaySelector {
  const avoiding = tolerationSelector(tolerations, taints);
  // To select a taint's label by name is to ask for those nodes.
  return intersectSelectors(selector ?? {}, avoiding) ?? { ...avoiding, ...selector };
}

/** Declared work, each with the list and index that it has in the declaration. */
export function declaredWork(demands: Demands, taints: readonly RayTaints[]): (Work & { path: [string, number] })[] {
  const lists: [string, Work[]][] = [
    ['tasks', (demands.tasks ?? []).map((task) => singleWork('task', task, taints))],
    ['actors', (demands.actors ?? []).map((actor) => singleWork('actor', actor, taints))],
    ['placementGroups', (demands.placementGroups ?? []).map((group) => groupWork(group, taints))],
  ];
  return lists.flatMap(([list, all]) =>
    all.map((work, index) => ({ ...work, path: [list, index] as [string, number] })),
  );
}

function singleWork(kind: 'task' | 'actor', demand: WorkDemand, taints: readonly RayTaints[]): Work {
  const { name, count = 1, fallbacks = [], cpu, gpus, accelerator, rayResources = {} } = demand;
  const selectors = [demand, ...fallbacks].map(({ labelSelector }) => effectiveSelector(labelSelector, demand, taints));
  // Memory does not count as naming a resource.
  const namesNone = [cpu, gpus, accelerator, ...Object.values(rayResources)].every((each) => each === undefined);
  const bundles = [requestOf(amountsOf(demand, 1), selectors)];
  return { name, kind, count, bundles, releasesCpu: kind === 'actor' && namesNone };
}

function groupWork(group: PlacementGroupDemand, taints: readonly RayTaints[]): Work {
  const { name, count = 1, strategy = 'PACK' } = group;
  const bundles = group.bundles.map((bundle) =>
    requestOf(amountsOf(bundle, 0), [effectiveSelector(bundle.labelSelector, group, taints)], bundle.count),
  );
  return { name, kind: 'placement group', count, strategy, bundles };
}
