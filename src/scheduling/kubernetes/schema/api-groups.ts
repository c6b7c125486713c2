import { groupOf } from '../../model/kinds';
import type { Manifest } from '../../model/manifest';
import { groupBy } from '../../model/memoize';
import { closestSpelling } from '../../model/spelling';
import { listed } from '../../model/wording';
import { BUILTIN_KINDS } from './builtin-kinds';
import { CRD_KIND_SCHEMAS } from './crd-kinds';
import { quoted, type SchemaFault } from './fault';
import type { KindSchema } from './kind-schema';
import { LOCAL_KINDS } from './local-kinds';
import { TRAINER_KINDS } from './trainer-kinds';

const ALL = [...CRD_KIND_SCHEMAS, ...BUILTIN_KINDS, ...TRAINER_KINDS, ...LOCAL_KINDS];
const BY_KIND = groupBy(ALL, ({ kind }) => kind);
const BY_GROUP = groupBy(ALL, ({ apiVersion }) => groupOf(apiVersion));

/** The other real kinds of the groups above, which no rule reads. */
const UNREAD_KINDS = new Map([
  [
    '',
    [
      ...['Binding', 'ComponentStatus', 'ConfigMap', 'Endpoints', 'Event', 'PersistentVolume', 'PersistentVolumeClaim'],
      ...['PodTemplate', 'ReplicationController', 'Secret', 'ServiceAccount', 'Status'],
      // A kubeconfig.
      'Config',
    ],
  ],
  ['apps', ['ControllerRevision', 'ReplicaSet']],
  ['karpenter.sh', ['NodeClaim', 'NodeOverlay']],
  ['kubeflow.org', ['MPIJob', 'MXJob', 'PaddleJob']],
  ['kueue.x-k8s.io', ['MultiKueueCluster', 'MultiKueueConfig', 'Workload']],
  ['networking.k8s.io', ['IngressClass', 'IPAddress', 'ServiceCIDR']],
  ['resource.k8s.io', ['DeviceTaintRule', 'ResourceClaim', 'ResourceClaimTemplate', 'ResourceSlice']],
  ['scheduling.k8s.io', ['PodGroup', 'Workload']],
]);

const ONLY_API_VERSIONS = new Map([
  ['', 'v1'],
  ['apps', 'apps/v1'],
]);

/** Groups that several projects share or that are still growing. Only a near miss of a known kind is a fault there. */
const OPEN_GROUPS = new Set(['karpenter.sh', 'kubeflow.org', 'resource.k8s.io', 'trainer.kubeflow.org']);

/** The served versions of a kind that rules read, the preferred one first. */
export function versionsOf(group: string, kind: string): KindSchema[] {
  return BY_KIND.get(kind)?.filter(({ apiVersion }) => groupOf(apiVersion) === group) ?? [];
}

/** For an object that has no schema: why no API server would take it, unless it may simply be of another project. */
export function identityFault(manifest: Manifest): SchemaFault | undefined {
  const { apiVersion, kind } = manifest;
  const group = groupOf(apiVersion);
  const served = versionsOf(group, kind);
  if (served.length > 0) return wrongApiVersion(manifest, served);
  const only = onlyApiVersionOf(kind, group);
  if (only !== undefined) return apiVersion === only ? undefined : wrongApiVersion(manifest, [{ apiVersion: only }]);
  if (kind.endsWith('List') || UNREAD_KINDS.get(group)?.includes(kind)) return undefined;
  return BY_GROUP.has(group) ? faultInKnownGroup(manifest, group) : faultInOtherGroup(manifest, group);
}

/** For an unread kind of the two groups that have one version. People write the group that has no name as `core`. */
function onlyApiVersionOf(kind: string, written: string): string | undefined {
  const group = written === 'core' ? '' : written;
  const only = ONLY_API_VERSIONS.get(group);
  // Many tools have a `Config`, each with versions of its own.
  return kind !== 'Config' && UNREAD_KINDS.get(group)?.includes(kind) ? only : undefined;
}

function faultInKnownGroup(manifest: Manifest, group: string): SchemaFault | undefined {
  const { apiVersion, kind, root } = manifest;
  const read = BY_GROUP.get(group)?.map((known) => known.kind) ?? [];
  const kinds = new Set([...read, ...(UNREAD_KINDS.get(group) ?? [])]);
  const elsewhere = BY_KIND.get(kind);
  if (elsewhere) return wrongApiVersion(manifest, elsewhere);

  const closest = closestSpelling(kind, kinds);
  if (closest === undefined && OPEN_GROUPS.has(group)) return undefined;
  return {
    rule: 'unknown-kind',
    at: root.at('kind'),
    message: `${quoted(apiVersion)} has no kind ${quoted(kind)}`,
    help: closest ? `did you mean \`${closest}\`?` : `correct \`apiVersion\`, or use one of ${listed(kinds, 'or')}`,
  };
}

/** Many projects have a Job or a NodePool, so the kind alone proves nothing. */
function faultInOtherGroup(manifest: Manifest, group: string): SchemaFault | undefined {
  const namesakes = BY_KIND.get(manifest.kind);
  if (!namesakes) return undefined;
  const groups = namesakes.map(({ apiVersion }) => groupOf(apiVersion));
  const closest = closestSpelling(group, groups);
  if (closest !== undefined) return wrongApiVersion(manifest, versionsOf(closest, manifest.kind));
  // The group of a custom resource must have a dot.
  if (!group.includes('.')) return wrongApiVersion(manifest, namesakes);
  return groups.includes('ray.io') ? { ...wrongApiVersion(manifest, namesakes), unproven: true } : undefined;
}

function wrongApiVersion(
  { apiVersion, kind, root }: Manifest,
  served: readonly Pick<KindSchema, 'apiVersion'>[],
): SchemaFault {
  const byGroup = groupBy(served, (known) => groupOf(known.apiVersion));
  const preferred = [...byGroup.values()].map(([first]) => first.apiVersion);
  return {
    rule: 'unknown-api-version',
    at: root.at('apiVersion'),
    message: `${kind} is not served as ${quoted(apiVersion)}`,
    help: `use ${listed(preferred, 'or')}`,
  };
}
