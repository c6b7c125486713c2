import type { ServedKind } from './crds';

/**
 * Type names, after upstream's Go types, with the fields that hold each. `Owner.field` wins over a bare `field`.
 * An object that is not listed is named after its owner and field, as `RayClusterSpec` is.
 */
const FIELDS_BY_TYPE: Readonly<Record<string, string>> = {
  // Kubernetes
  Affinity: 'affinity',
  AppArmorProfile: 'appArmorProfile',
  Capabilities: 'capabilities',
  Condition: 'ServiceStatus.conditions AdmissionCheckStatus.conditions',
  ConfigMapEnvSource: 'configMapRef',
  ConfigMapKeySelector: 'configMapKeyRef',
  Container: 'containers initContainers',
  ContainerPort: 'Container.ports EphemeralContainer.ports',
  ContainerResizePolicy: 'resizePolicy',
  ContainerRestartRule: 'restartPolicyRules',
  EnvFromSource: 'envFrom',
  EnvVar: 'env',
  EnvVarSource: 'valueFrom',
  EphemeralContainer: 'ephemeralContainers',
  ExecAction: 'exec',
  FileKeySelector: 'fileKeyRef',
  GRPCAction: 'grpc',
  HostAlias: 'hostAliases',
  HTTPGetAction: 'httpGet',
  HTTPHeader: 'httpHeaders',
  IPBlock: 'ipBlock',
  JobSpec: 'JobTemplateSpec.spec',
  JobTemplateSpec: 'ReplicatedJob.template',
  KeyToPath: 'ConfigMapVolumeSource.items',
  LabelSelector: 'labelSelector namespaceSelector podSelector selector',
  LabelSelectorRequirement: 'LabelSelector.matchExpressions',
  Lifecycle: 'lifecycle',
  LifecycleHandler: 'postStart preStop',
  LocalObjectReference: 'imagePullSecrets',
  NetworkPolicyEgressRule: 'egressRules',
  NetworkPolicyIngressRule: 'ingressRules',
  NetworkPolicyPeer: 'from to',
  NetworkPolicyPort: 'NetworkPolicyEgressRule.ports NetworkPolicyIngressRule.ports',
  NodeAffinity: 'nodeAffinity',
  NodeSelector: 'NodeAffinity.requiredDuringSchedulingIgnoredDuringExecution',
  NodeSelectorRequirement: 'NodeSelectorTerm.matchExpressions matchFields',
  NodeSelectorTerm: 'nodeSelectorTerms PreferredSchedulingTerm.preference',
  ObjectFieldSelector: 'fieldRef',
  ObjectMeta: 'metadata',
  PersistentVolumeClaim: 'volumeClaimTemplates VolumeClaimPolicy.templates',
  PersistentVolumeClaimSpec: 'PersistentVolumeClaim.spec PersistentVolumeClaimTemplate.spec',
  PersistentVolumeClaimTemplate: 'volumeClaimTemplate',
  PodAffinity: 'podAffinity',
  PodAffinityTerm: 'podAffinityTerm requiredDuringSchedulingIgnoredDuringExecution',
  PodAntiAffinity: 'podAntiAffinity',
  PodDNSConfig: 'dnsConfig',
  PodFailurePolicy: 'podFailurePolicy',
  PodResourceClaim: 'resourceClaims',
  PodSchedulingGate: 'schedulingGates',
  PodSecurityContext: 'PodSpec.securityContext',
  PodSpec: 'PodTemplateSpec.spec',
  PodTemplateSpec: 'template submitterPodTemplate leaderTemplate workerTemplate',
  PreferredSchedulingTerm: 'NodeAffinity.preferredDuringSchedulingIgnoredDuringExecution',
  Probe: 'livenessProbe readinessProbe startupProbe',
  ResourceClaim: 'claims',
  ResourceFieldSelector: 'resourceFieldRef',
  ResourceRequirements: 'resources',
  SeccompProfile: 'seccompProfile',
  SecretEnvSource: 'EnvFromSource.secretRef',
  SecretKeySelector: 'secretKeyRef',
  SecurityContext: 'securityContext',
  SELinuxOptions: 'seLinuxOptions',
  Service: 'headService serveService',
  ServicePort: 'ServiceSpec.ports',
  ServiceSpec: 'Service.spec',
  SleepAction: 'sleep',
  Taint: 'taints startupTaints nodeTaints',
  TCPSocketAction: 'tcpSocket',
  Toleration: 'tolerations',
  TopologySpreadConstraint: 'topologySpreadConstraints',
  Volume: 'volumes',
  VolumeDevice: 'volumeDevices',
  VolumeMount: 'volumeMounts',
  VolumeProjection: 'ProjectedVolumeSource.sources',
  VolumeResourceRequirements: 'PersistentVolumeClaimSpec.resources',
  WeightedPodAffinityTerm: 'preferredDuringSchedulingIgnoredDuringExecution',
  WindowsSecurityContextOptions: 'windowsOptions',

  // KubeRay
  AuthOptions: 'authOptions',
  AutoscalerOptions: 'autoscalerOptions',
  ClusterUpgradeOptions: 'clusterUpgradeOptions',
  CollectorOptions: 'collectorOptions',
  DeletionCondition: 'DeletionRule.condition',
  DeletionPolicy: 'onSuccess onFailure',
  DeletionRule: 'deletionRules',
  DeletionStrategy: 'deletionStrategy',
  GcsEmbeddedStorage: 'GcsFaultToleranceOptions.storage',
  GcsFaultToleranceOptions: 'gcsFaultToleranceOptions',
  HeadGroupSpec: 'headGroupSpec',
  HistoryServerOptions: 'historyServerOptions',
  IngressOptions: 'ingressOptions',
  NetworkPolicyConfig: 'networkPolicy',
  NetworkPolicyRules: 'NetworkPolicyConfig.head NetworkPolicyConfig.worker',
  RayClusterSpec: 'rayClusterSpec rayClusterConfig',
  RayClusterUpgradeStrategy: 'RayClusterSpec.upgradeStrategy',
  RayJobSpec: 'RayCronJobSpec.jobTemplate',
  RayServiceUpgradeStrategy: 'RayServiceSpec.upgradeStrategy',
  RedisCredential: 'redisPassword redisUsername',
  ScaleStrategy: 'scaleStrategy',
  SubmitterConfig: 'submitterConfig',
  TLSOptions: 'tlsOptions',
  WorkerGroupSpec: 'workerGroupSpecs',

  // Kueue
  AdmissionChecksStrategy: 'admissionChecksStrategy',
  AdmissionCheckStrategyRule: 'AdmissionChecksStrategy.admissionChecks',
  AdmissionScope: 'admissionScope',
  BorrowWithinCohort: 'borrowWithinCohort',
  ClusterQueuePreemption: 'preemption',
  ConcurrentAdmissionPolicy: 'concurrentAdmissionPolicy',
  FairSharing: 'fairSharing',
  FlavorFungibility: 'flavorFungibility',
  FlavorQuotas: 'ResourceGroup.flavors',
  ProvisioningRequestPodSetUpdates: 'podSetUpdates',
  ProvisioningRequestRetryStrategy: 'retryStrategy',
  ResourceGroup: 'resourceGroups',
  ResourceQuota: 'FlavorQuotas.resources',
  TopologyLevel: 'levels',

  // JobSet and LeaderWorkerSet
  Coordinator: 'coordinator',
  DependsOn: 'dependsOn',
  FailurePolicy: 'failurePolicy',
  FailurePolicyRule: 'FailurePolicy.rules',
  LeaderWorkerTemplate: 'leaderWorkerTemplate',
  ReplicatedJob: 'replicatedJobs',
  RollingUpdateConfiguration: 'rollingUpdateConfiguration',
  RolloutStrategy: 'rolloutStrategy',
  SubGroupPolicy: 'subGroupPolicy',
  VolumeClaimPolicy: 'volumeClaimPolicies',

  // Kubeflow
  ElasticPolicy: 'elasticPolicy',
  MetricSpec: 'ElasticPolicy.metrics',
  ReplicaSpec: 'jaxReplicaSpecs pytorchReplicaSpecs tfReplicaSpecs xgbReplicaSpecs',
  RunPolicy: 'runPolicy',
  SchedulingPolicy: 'schedulingPolicy',

  // Karpenter
  Budget: 'budgets',
  Disruption: 'disruption',
  NodeClaimTemplate: 'KarpenterNodePoolSpec.template',
  NodeClassReference: 'nodeClassRef',
  NodeSelectorRequirementWithMinValues: 'requirements',
};

const TYPE_BY_FIELD = new Map(
  Object.entries(FIELDS_BY_TYPE).flatMap(([type, fields]) => fields.split(' ').map((field) => [field, type] as const)),
);

/** Older versions that get a type and a class, since people still write them. */
const TYPED_OLDER_VERSIONS = new Set(['kueue.x-k8s.io/v1beta1 ClusterQueue']);

export function isTyped({ storage, apiVersion, kind }: ServedKind): boolean {
  return storage || TYPED_OLDER_VERSIONS.has(`${apiVersion} ${kind}`);
}

/** The plain name goes to the storage version; others are named as `ClusterQueueV1Beta1` is. */
export function kindName({ storage, apiVersion, kind }: ServedKind): string {
  const [group, version = ''] = apiVersion.split('/');
  const name = group === 'karpenter.sh' ? `Karpenter${kind}` : kind;
  return storage ? name : name + version.replace(/[a-z]+/g, capitalize);
}

/** The fixed name of the object that a field holds, if it has one. */
export function fixedName(owner: string, field: string): string | undefined {
  if (owner === 'Volume') return `${capitalize(field)}VolumeSource`;
  return TYPE_BY_FIELD.get(`${owner}.${field}`) ?? TYPE_BY_FIELD.get(field);
}

export function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
