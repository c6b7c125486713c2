import { cached } from '../../model/memoize';
import type { Target } from '../../options';
import { crdDefinitions, type Definitions } from './crd-definitions';
import { object, type ObjectSchema, oneOf, type ReleaseGap, required, revised, type Schema, text } from './schema';

// How the CRDs of earlier KubeRay releases differ from the generated schema. Fields are written `Definition.field`.

/** The pod's fields are here too, since each release embeds the pod of the Kubernetes that it was built against. */
const ADDED_FIELDS: Readonly<Record<string, readonly string[]>> = {
  '1.5': [
    ...['HeadGroupSpec.labels', 'HeadGroupSpec.resources', 'WorkerGroupSpec.labels', 'WorkerGroupSpec.resources'],
    'RayJobSpec.deletionStrategy',
    ...['RayServiceSpec.rayClusterDeletionDelaySeconds', 'RayServiceUpgradeStrategy.clusterUpgradeOptions'],
    ...['Container.restartPolicyRules', 'EphemeralContainer.restartPolicyRules', 'EnvVarSource.fileKeyRef'],
    ...['PodSpec.hostnameOverride', 'VolumeProjection.podCertificate'],
  ],
  '1.5.1': ['RayClusterSpec.authOptions'],
  '1.6': [
    ...['AuthOptions.enableK8sTokenAuth', 'AuthOptions.secretName', 'RayClusterSpec.upgradeStrategy'],
    ...['DeletionCondition.jobDeploymentStatus', 'RayJobSpec.preRunningDeadlineSeconds', 'RayServiceSpec.managedBy'],
    'VolumeProjectionPodCertificate.userAnnotations',
  ],
  '1.7': [
    ...['AutoscalerOptions.args', 'AutoscalerOptions.command', 'HeadGroupSpec.ingressOptions'],
    ...['GcsFaultToleranceOptions.backend', 'GcsFaultToleranceOptions.storage', 'WorkerGroupSpec.priority'],
    ...['RayClusterSpec.historyServerOptions', 'RayClusterSpec.networkPolicy', 'RayClusterSpec.tlsOptions'],
    ...['RayServiceSpec.suspend', 'RayCronJobSpec.timeZone', 'PodSpec.schedulingGroup'],
  ],
};

interface RemovedField {
  readonly since?: string;
  readonly removedIn: string;
  readonly successor: string;
  readonly schema: Schema;
}

const REMOVED_FIELDS: Readonly<Record<string, RemovedField>> = {
  'RayJobSpec.deletionPolicy': {
    removedIn: '1.5',
    successor: 'deletionStrategy',
    schema: oneOf('DeleteCluster', 'DeleteWorkers', 'DeleteSelf', 'DeleteNone'),
  },
  'PodSpec.workloadRef': {
    since: '1.6',
    removedIn: '1.7',
    successor: 'schedulingGroup',
    schema: object({ name: required(text), podGroup: required(text), podGroupReplicaKey: text }),
  },
};

/** The release that made each of these optional. */
const ONCE_REQUIRED: Readonly<Record<string, string>> = {
  'DeletionCondition.jobStatus': '1.6',
  'GcsFaultToleranceOptions.redisAddress': '1.7',
};

/** The release that added each kind which the oldest target lacks. */
export const ADDED_KINDS: ReadonlyMap<string, string> = new Map([['RayCronJob', '1.6']]);

const ADDED_IN = Object.fromEntries(
  Object.entries(ADDED_FIELDS).flatMap(([release, fields]) => fields.map((field) => [field, release])),
);

const CHANGED_DEFINITIONS = new Set(
  [ADDED_IN, REMOVED_FIELDS, ONCE_REQUIRED].flatMap(Object.keys).map((field) => field.split('.')[0]),
);

const definitionsByVersion = new Map<string, Definitions>();

/** The definitions as the target KubeRay release has them. */
export function kuberayDefinitions(target: Target): Definitions {
  return cached(definitionsByVersion, target.kuberayVersion, () =>
    crdDefinitions((schema, name) => (CHANGED_DEFINITIONS.has(name) ? asReleased(schema, name, target) : schema)),
  );
}

function asReleased(schema: ObjectSchema, name: string, { kuberayAtLeast }: Target): ObjectSchema {
  const changes: Record<string, Schema | undefined> = {};
  const unreleased = new Map<string, ReleaseGap>();
  const notYet = (field: string, release: string): void => {
    changes[field] = undefined;
    unreleased.set(field, {
      reason: `it was added in KubeRay ${release}`,
      help: `remove it, or upgrade to KubeRay ${release} and check against that version`,
    });
  };

  for (const [field, release] of entriesOf(ADDED_IN, name)) {
    if (!kuberayAtLeast(release)) notYet(field, release);
  }
  for (const [field, { since, removedIn, successor, schema: old }] of entriesOf(REMOVED_FIELDS, name)) {
    const gap = { reason: `it was removed in KubeRay ${removedIn}`, help: `use \`${successor}\` instead` };
    if (kuberayAtLeast(removedIn)) unreleased.set(field, gap);
    else if (since !== undefined && !kuberayAtLeast(since)) notYet(field, since);
    else changes[field] = old;
  }
  for (const [field, release] of entriesOf(ONCE_REQUIRED, name)) {
    const current = schema.fields.get(field);
    if (current && !kuberayAtLeast(release)) changes[field] = required(current);
  }
  return { ...revised(schema, changes), unreleased };
}

/** The entries of a table that are about one definition, by field. */
function entriesOf<Value>(table: Readonly<Record<string, Value>>, definition: string): [string, Value][] {
  const prefix = `${definition}.`;
  return Object.entries(table)
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value]);
}
