// The fields that the API server, or a kind's own webhook, does not let an update change.
import { type Delta, isUnder } from './deltas';
import { type Judge, ruling, type Update, valueAt } from './update';

interface Lock {
  readonly parent: string;
  readonly fields: readonly string[];
  /** Whether the lock holds for this change. It always does when absent. */
  readonly holds?: (update: Update, delta: Delta, field: string) => boolean;
}

function spec(...fields: string[]): Lock {
  return { parent: 'spec', fields };
}

/** A CEL rule on a field compares two values, so it lets the field be added and removed. */
function onceSet(parent: string, ...fields: string[]): Lock {
  const holds: Lock['holds'] = ({ old, next }, _, field) =>
    [old, next].every((side) => valueAt(side, `${parent}.${field}`) !== undefined);
  return { parent, fields, holds };
}

function rayLocks(...specs: string[]): Lock[] {
  return specs.flatMap((at) => [onceSet(at, 'managedBy'), onceSet(`${at}.gcsFaultToleranceOptions`, 'backend')]);
}

const STEERING = /\.(?:metadata\.(?:labels|annotations)|spec\.(?:nodeSelector|tolerations|schedulingGates))(?:$|[.[])/;
const JOB_STEERING = /\.spec\.(?:affinity\.nodeAffinity|(?:initC|c)ontainers\[\]\.resources)(?:$|[.[])/;
const POD_UPDATES = /^spec\.(?:(?:initC|c)ontainers\[\]\.image$|activeDeadlineSeconds|tolerations|schedulingGates)/;

const isSuspended = (side: Update['old']): boolean => valueAt(side, 'spec.suspend') === true;

const JOB_LOCKS: readonly Lock[] = [
  spec('selector', 'completionMode', 'podFailurePolicy', 'backoffLimitPerIndex', 'successPolicy', 'managedBy'),
  {
    ...spec('template'),
    holds: ({ old }, { shape }) => !(isSuspended(old) && (STEERING.test(shape) || JOB_STEERING.test(shape))),
  },
  {
    ...spec('completions'),
    holds: ({ next }, { after }) =>
      valueAt(next, 'spec.completionMode') !== 'Indexed' || after !== (valueAt(next, 'spec.parallelism') ?? 1),
  },
];

const JOB_SET_LOCKS: readonly Lock[] = [
  spec('managedBy'),
  onceSet('spec', 'failurePolicy', 'volumeClaimPolicies'),
  // The webhook sets these at creation.
  {
    ...spec('network', 'successPolicy', 'startupPolicy'),
    holds: ({ next }, _, field) => valueAt(next, `spec.${field}`) !== undefined,
  },
  {
    ...spec('replicatedJobs'),
    holds: ({ old, next }, { shape }) =>
      !([old, next].some(isSuspended) && shape.includes('.template.spec.template.') && STEERING.test(shape)),
  },
];

const sealed = (parent: string): Lock => ({
  parent,
  fields: [],
  holds: ({ old }) => valueAt(old, 'immutable') === true,
});
const SEALED_DATA = ['data', 'binaryData', 'stringData', 'immutable'].map(sealed);
const topLevel = (parent: string): Lock => ({ parent, fields: [] });

/** By the name that rules know a kind by, or by its own for a kind of Kubernetes that no rule reads. */
const LOCKS = new Map<string, readonly Lock[]>([
  ['RayCluster', rayLocks('spec')],
  ['RayJob', rayLocks('spec', 'spec.rayClusterSpec')],
  ['RayService', rayLocks('spec', 'spec.rayClusterConfig')],
  ['RayCronJob', rayLocks('spec.jobTemplate', 'spec.jobTemplate.rayClusterSpec')],
  ['LocalQueue', [onceSet('spec', 'clusterQueue')]],
  ['ClusterQueue', [spec('concurrentAdmissionPolicy')]],
  ['AdmissionCheck', [spec('controllerName')]],
  ['Topology', [spec('levels')]],
  [
    'ResourceFlavor',
    [{ ...spec('nodeLabels', 'tolerations', 'topologyName'), holds: ({ old }) => !!valueAt(old, 'spec.topologyName') }],
  ],
  ['Job', JOB_LOCKS],
  ['JobSet', JOB_SET_LOCKS],
  ['LeaderWorkerSet', [spec('leaderWorkerTemplate.subGroupPolicy.subGroupSize')]],
  ['TrainJob', [onceSet('spec', 'runtimeRef', 'initializer', 'trainer', 'activeDeadlineSeconds', 'managedBy')]],
  ['Deployment', [spec('selector')]],
  ['DaemonSet', [spec('selector')]],
  ['StatefulSet', [spec('selector', 'serviceName', 'podManagementPolicy', 'volumeClaimTemplates')]],
  ['Pod', [{ ...spec(), holds: (_, { shape }) => !POD_UPDATES.test(shape) }]],
  ['Service', [onceSet('spec', 'clusterIP')]],
  ['ResourceQuota', [spec('scopes')]],
  ['PriorityClass', [topLevel('value'), topLevel('preemptionPolicy')]],
  ['RuntimeClass', [topLevel('handler')]],
  ['KarpenterNodePool', [onceSet('spec.template.spec.nodeClassRef', 'group', 'kind')]],
  ['ConfigMap', SEALED_DATA],
  ['Secret', [...SEALED_DATA, topLevel('type')]],
  ['PersistentVolumeClaim', [onceSet('spec', 'accessModes', 'storageClassName', 'volumeMode', 'volumeName')]],
  ['RoleBinding', [topLevel('roleRef')]],
  ['ClusterRoleBinding', [topLevel('roleRef')]],
]);

/** Whether an object is of one of the API groups that come with Kubernetes. */
export function isBuiltIn(apiVersion: string): boolean {
  return /^(?:(?:apps|batch|policy|autoscaling|[a-z.]+\.k8s\.io)\/)?v\w+$/.test(apiVersion);
}

export function immutableFields(update: Update): Judge {
  const { type, kind, apiVersion } = update.next.manifest;
  const locks = LOCKS.get(type ?? (isBuiltIn(apiVersion) ? kind : '')) ?? [];
  const isLocked = (delta: Delta, { parent, fields, holds = () => true }: Lock): boolean =>
    isUnder(delta, parent, ...fields) &&
    holds(update, delta, fields.find((field) => isUnder(delta, parent, field)) ?? '');
  return (delta) =>
    locks.some((lock) => isLocked(delta, lock))
      ? ruling('refused', 'the field is immutable', `delete the ${kind} and create it again, or give it a new name`)
      : undefined;
}
