// One view of ClusterQueues and Cohorts, whichever API version they are written in.
import type {
  ClusterQueue,
  ClusterQueueV1Beta1Spec,
  Cohort,
  FlavorQuotas,
  ResourceGroup,
  ResourceQuota,
} from '../../imports/types';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import type { Scope } from '../scope';

/** An object that holds quota. */
export interface QuotaHolder {
  readonly manifest: Manifest;
  /** For a message: ``ClusterQueue `main` ``. */
  readonly title: string;
  /** The field that names its cohort, or a cohort's parent. It is empty or absent when there is none. */
  readonly parent: Field<string | undefined>;
  readonly resourceGroups: Field<readonly ResourceGroup[] | undefined>;
}

export interface CheckReference {
  readonly name: Field<string>;
  /** Empty when the check applies to every flavor. */
  readonly onFlavors: readonly Field<string>[];
}

export function quotaHolderOf(manifest: Manifest<ClusterQueue | Cohort>): QuotaHolder {
  const spec = manifest.root.get('spec');
  const cohortKey = manifest.apiVersion.endsWith('/v1beta1') ? 'cohort' : 'cohortName';
  return {
    manifest,
    title: `${manifest.kind} \`${manifest.name}\``,
    parent: spec.at(manifest.type === 'Cohort' ? 'parentName' : cohortKey) as Field<string | undefined>,
    resourceGroups: spec.get('resourceGroups'),
  };
}

export function quotaHoldersOf(scope: Scope): QuotaHolder[] {
  return scope.all('ClusterQueue', 'Cohort').map(quotaHolderOf);
}

/** The fields that name a holder's flavors, over all its resource groups. */
export function flavorNamesOf(holder: QuotaHolder): Field<string>[] {
  return flavorEntriesOf(holder).map((flavor) => flavor.get('name'));
}

/** Where v1beta1's list of names is given, conversion drops the strategy. */
export function checkReferencesOf({ root }: Manifest<ClusterQueue>): CheckReference[] {
  const spec = root.get('spec') as Field<ClusterQueueV1Beta1Spec | undefined>;
  const names = spec.get('admissionChecks').items();
  if (names.length > 0) return names.map((name) => ({ name, onFlavors: [] }));
  const rules = spec.get('admissionChecksStrategy').get('admissionChecks').items();
  return rules.map((rule) => ({ name: rule.get('name'), onFlavors: rule.get('onFlavors').items() }));
}

/** The quota of each flavor and resource, over all resource groups. */
export function quotaEntriesOf(holder: QuotaHolder): Field<ResourceQuota>[] {
  return flavorEntriesOf(holder).flatMap((flavor) => flavor.get('resources').items());
}

function flavorEntriesOf({ resourceGroups }: QuotaHolder): Field<FlavorQuotas>[] {
  return resourceGroups.items().flatMap((group) => group.get('flavors').items());
}
