import type { ClusterQueue, ResourceFlavor, ResourceFlavorSpec, Topology } from '../../imports/types';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import type { Scope } from '../scope';
import type { Doubt } from './cause';
import { checkReferencesOf, quotaHolderOf } from './queue-objects';
import { doubtAboutQuota, type Quota, quotaOf } from './quota-tree';

export const MULTIKUEUE_CONTROLLER = 'kueue.x-k8s.io/multikueue';
export const PROVISIONING_CONTROLLER = 'kueue.x-k8s.io/provisioning-request';

/** A flavor as one ClusterQueue offers it. */
export interface Flavor {
  readonly name: string;
  readonly spec: Field<ResourceFlavorSpec | undefined>;
  readonly topology?: Manifest<Topology>;
  /** By resource. */
  readonly quotas: ReadonlyMap<string, Quota>;
  /** The admission checks that a workload in this flavor must pass. */
  readonly checks: readonly { readonly name: string; readonly controller: string }[];
}

/** Resources that a pod set takes from one flavor, and the flavors in the order that they are tried. */
export interface FlavorGroup {
  readonly resources: readonly string[];
  readonly flavors: readonly Flavor[];
}

/** An active ClusterQueue, with its references resolved and its ceilings worked out. */
export interface ActiveQueue {
  readonly manifest: Manifest<ClusterQueue>;
  /** For a message: ``ClusterQueue `main` ``. */
  readonly title: string;
  readonly cohort?: string;
  readonly groups: readonly FlavorGroup[];
  readonly covered: ReadonlySet<string>;
  /** Whether every flavor has a topology, so that every pod set is placed by one. */
  readonly hasOnlyTopologies: boolean;
  /** Whether a later flavor is preferred when it borrows less. */
  readonly avoidsBorrowing: boolean;
  /** Set when the true ceilings may differ from these. */
  readonly quotaDoubt?: Doubt;
}

/** Resolves a ClusterQueue in which `clusterQueueObstacles` finds nothing that stops it. */
export function resolveQueue(manifest: Manifest<ClusterQueue>, scope: Scope): ActiveQueue {
  const { title, parent, resourceGroups } = quotaHolderOf(manifest);
  const groups = resourceGroups.items().map((group) => ({
    resources: group.value.coveredResources,
    flavors: group
      .get('flavors')
      .items()
      .flatMap((entry): Flavor[] => {
        const { name } = entry.value;
        const flavor = scope.find('ResourceFlavor', name);
        if (flavor === undefined) return [];
        const quotas = entry
          .get('resources')
          .items()
          .map((field) => quotaOf(name, field, scope));
        return [
          {
            name,
            spec: flavor.root.get('spec'),
            topology: topologyOf(flavor, scope),
            quotas: new Map(quotas.map((quota) => [quota.resource, quota])),
            checks: checksOn(name, manifest, scope),
          },
        ];
      }),
  }));
  const flavors = groups.flatMap((group) => group.flavors);
  return {
    manifest,
    title,
    cohort: parent.value,
    groups,
    covered: new Set(groups.flatMap(({ resources }) => resources)),
    hasOnlyTopologies: flavors.length > 0 && flavors.every(({ topology }) => topology !== undefined),
    avoidsBorrowing: manifest.body.spec?.flavorFungibility?.whenCanBorrow === 'TryNextFlavor',
    quotaDoubt: doubtAboutQuota(manifest, scope),
  };
}

function topologyOf({ body }: Manifest<ResourceFlavor>, scope: Scope): Manifest<Topology> | undefined {
  const name = body.spec?.topologyName;
  return name && scope.target.gateIsOn('TopologyAwareScheduling') ? scope.find('Topology', name) : undefined;
}

function checksOn(flavor: string, queue: Manifest<ClusterQueue>, scope: Scope): Flavor['checks'] {
  return checkReferencesOf(queue)
    .filter(({ onFlavors }) => onFlavors.length === 0 || onFlavors.some(({ value }) => value === flavor))
    .map(({ name: { value: name } }) => ({
      name,
      controller: scope.find('AdmissionCheck', name)?.body.spec?.controllerName ?? '',
    }));
}
