import { PRIORITY_CLASS_LABEL, QUEUE_LABEL } from '../scheduling/kueue/queue-name';
import { entryOf } from '../scheduling/model/labels';
import type { Manifest } from '../scheduling/model/manifest';

/** An object that another one names. */
export interface Reference {
  readonly kind: string;
  readonly name: string;
}

/** The kind that a field names, by its key or by its last two keys. List indexes do not count. */
const NAMED_KINDS: Readonly<Record<string, string>> = {
  secretName: 'Secret',
  'secret.name': 'Secret',
  'secretRef.name': 'Secret',
  'secretKeyRef.name': 'Secret',
  'imagePullSecrets.name': 'Secret',
  'configMap.name': 'ConfigMap',
  'configMapRef.name': 'ConfigMap',
  'configMapKeyRef.name': 'ConfigMap',
  serviceAccountName: 'ServiceAccount',
  claimName: 'PersistentVolumeClaim',
  storageClassName: 'StorageClass',
  priorityClassName: 'PriorityClass',
  runtimeClassName: 'RuntimeClass',
  resourceClaimTemplateName: 'ResourceClaimTemplate',
  [QUEUE_LABEL]: 'LocalQueue',
  [PRIORITY_CLASS_LABEL]: 'WorkloadPriorityClass',
  'ray.io/cluster': 'RayCluster',
  clusterQueue: 'ClusterQueue',
  'flavors.name': 'ResourceFlavor',
  topologyName: 'Topology',
  cohortName: 'Cohort',
  parentName: 'Cohort',
  'admissionChecks.name': 'AdmissionCheck',
};

/** Fields whose value is `{ kind, name }`. */
const TYPED_REFERENCES = ['roleRef', 'subjects', 'parameters', 'nodeClassRef', 'runtimeRef'];

export function referencesOf({ body, reference }: Manifest): Reference[] {
  const namespace = reference.namespace === undefined ? [] : [{ kind: 'Namespace', name: reference.namespace }];
  return [...namespace, ...referencesIn(body, '', '')];
}

function referencesIn(value: unknown, parent: string, key: string): Reference[] {
  if (typeof value === 'string') {
    // Only a RayJob needs the cluster that it selects. A policy or Service that selects it should be there first.
    if (key === 'ray.io/cluster' && parent !== 'clusterSelector') return [];
    const kind = entryOf(NAMED_KINDS, key) ?? entryOf(NAMED_KINDS, `${parent}.${key}`);
    return kind === undefined ? [] : [{ kind, name: value }];
  }
  if (Array.isArray(value)) return value.flatMap((item) => referencesIn(item, parent, key));
  if (typeof value !== 'object' || value === null) return [];
  if (TYPED_REFERENCES.includes(key)) {
    const { kind = key === 'runtimeRef' ? 'ClusterTrainingRuntime' : '', name } = value as Partial<Reference>;
    return typeof name === 'string' ? [{ kind, name }] : [];
  }
  return Object.entries(value).flatMap(([childKey, child]) => referencesIn(child, key, childKey));
}
