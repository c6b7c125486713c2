// The kinds of Kubernetes 1.36 that rules read. Levels that no rule reads are left open.
import { dns1123LabelFault } from '../../model/names';
import { builtinDefinition as shared } from './builtin-definitions';
import { CLUSTER_SCOPED, defineKind, type KindSchema } from './kind-schema';
import { OBJECT_META } from './metadata';
import {
  anything,
  defaulted,
  type Fields,
  flag,
  int32,
  int64,
  intOrString,
  listOf,
  mapOf,
  object,
  oneOf,
  openObject,
  quantity,
  required,
  type Schema,
  text,
} from './schema';

const NAMED_AS_LABEL = { nameFault: dns1123LabelFault };
const resourceList = mapOf(quantity);

function podController(fields: Fields): Fields {
  const common = {
    selector: required(shared('LabelSelector')),
    template: required(shared('PodTemplateSpec')),
    minReadySeconds: int32,
    revisionHistoryLimit: int32,
  };
  return { spec: required(object({ ...common, ...fields })) };
}

function updateStrategy(rollingUpdate: Fields): Schema {
  return object({ type: text, rollingUpdate: object({ maxUnavailable: intOrString, ...rollingUpdate }) });
}

function deployment(): Fields {
  const strategy = updateStrategy({ maxSurge: intOrString });
  return podController({ replicas: int32, strategy, paused: flag, progressDeadlineSeconds: int32 });
}

function statefulSet(): Fields {
  return podController({
    replicas: int32,
    serviceName: text,
    podManagementPolicy: text,
    updateStrategy: updateStrategy({ partition: int32 }),
    volumeClaimTemplates: listOf(shared('PersistentVolumeClaim')),
    persistentVolumeClaimRetentionPolicy: object({ whenDeleted: text, whenScaled: text }),
    ordinals: object({ start: int32 }),
  });
}

function daemonSet(): Fields {
  return podController({ updateStrategy: updateStrategy({ maxSurge: intOrString }) });
}

function cronJob(): Fields {
  const spec = object({
    schedule: required(text),
    timeZone: text,
    startingDeadlineSeconds: int64,
    concurrencyPolicy: text,
    suspend: flag,
    jobTemplate: required(object({ metadata: OBJECT_META, spec: required(shared('JobSpec')) })),
    successfulJobsHistoryLimit: int32,
    failedJobsHistoryLimit: int32,
  });
  return { spec: required(spec) };
}

function node(): Fields {
  const effect = required(oneOf('NoSchedule', 'PreferNoSchedule', 'NoExecute'));
  const taints = listOf(object({ key: required(text), value: text, effect, timeAdded: anything }));
  const network = { podCIDR: text, podCIDRs: listOf(text), providerID: text, externalID: text };
  const conditions = listOf(openObject({ type: required(text), status: required(text) }));
  return {
    spec: object({ taints, unschedulable: flag, configSource: anything, ...network }),
    status: openObject({ allocatable: resourceList, capacity: resourceList, conditions }),
  };
}

function limitRange(): Fields {
  const bounds = { min: resourceList, max: resourceList, maxLimitRequestRatio: resourceList };
  const limit = object({ type: required(text), default: resourceList, defaultRequest: resourceList, ...bounds });
  return { spec: object({ limits: listOf(limit) }) };
}

function resourceQuota(): Fields {
  const requirement = object({ scopeName: required(text), operator: required(text), values: listOf(text) });
  const scopeSelector = object({ matchExpressions: listOf(requirement) });
  return { spec: object({ hard: resourceList, scopes: listOf(text), scopeSelector }) };
}

function runtimeClass(): Fields {
  return {
    handler: required(text),
    overhead: object({ podFixed: resourceList }),
    scheduling: object({ nodeSelector: mapOf(text), tolerations: listOf(shared('Toleration')) }),
  };
}

function priorityClass(): Fields {
  return { value: int32, globalDefault: flag, description: text, preemptionPolicy: text };
}

function deviceClass(): Fields {
  return { spec: openObject({ extendedResourceName: text }) };
}

function ingress(): Fields {
  const service = object({ name: required(text), port: object({ name: text, number: int32 }) });
  const backend = object({ service, resource: openObject() });
  const path = object({ path: text, pathType: required(text), backend: required(backend) });
  const rule = object({ host: text, http: object({ paths: required(listOf(path)) }) });
  const tls = listOf(shared('IngressOptionsTls'));
  return { spec: object({ ingressClassName: text, defaultBackend: backend, tls, rules: listOf(rule) }) };
}

function networkPolicy(): Fields {
  const spec = object({
    podSelector: shared('LabelSelector'),
    policyTypes: listOf(text),
    ingress: listOf(defaulted(shared('NetworkPolicyIngressRule'), {})),
    egress: listOf(defaulted(shared('NetworkPolicyEgressRule'), {})),
  });
  return { spec };
}

export const BUILTIN_KINDS: readonly KindSchema[] = [
  defineKind('v1', 'Pod', () => ({ spec: required(shared('PodSpec')) })),
  defineKind('v1', 'Node', node, CLUSTER_SCOPED),
  defineKind('v1', 'Namespace', () => ({ spec: openObject() }), { ...CLUSTER_SCOPED, ...NAMED_AS_LABEL }),
  defineKind('v1', 'LimitRange', limitRange),
  defineKind('v1', 'ResourceQuota', resourceQuota),
  defineKind('v1', 'Service', () => ({ spec: shared('ServiceSpec') }), NAMED_AS_LABEL),
  defineKind('batch/v1', 'Job', () => ({ spec: required(shared('JobSpec')) })),
  defineKind('batch/v1', 'CronJob', cronJob),
  defineKind('apps/v1', 'Deployment', deployment),
  defineKind('apps/v1', 'StatefulSet', statefulSet, NAMED_AS_LABEL),
  defineKind('apps/v1', 'DaemonSet', daemonSet),
  defineKind('node.k8s.io/v1', 'RuntimeClass', runtimeClass, CLUSTER_SCOPED),
  defineKind('scheduling.k8s.io/v1', 'PriorityClass', priorityClass, CLUSTER_SCOPED),
  ...['v1', 'v1beta2', 'v1beta1'].map((version) =>
    defineKind(`resource.k8s.io/${version}`, 'DeviceClass', deviceClass, CLUSTER_SCOPED),
  ),
  defineKind('networking.k8s.io/v1', 'Ingress', ingress),
  defineKind('networking.k8s.io/v1', 'NetworkPolicy', networkPolicy),
];
