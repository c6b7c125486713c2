// The kinds that come with no CRD file, cut down to the fields that rules read.
import type {
  EnvVar,
  JobSetSpec,
  JobSpec,
  LabelSelector,
  ObjectMeta,
  PersistentVolumeClaim,
  PodSpec,
  PodTemplateSpec,
  ResourceRequirements,
  RollingUpdateConfiguration,
  ServiceSpec,
  Taint,
  Toleration,
} from '../../imports/types';
import type { Labels, Requirement } from './labels';
import type { QuantityValue } from './quantity';

export type ResourceList = Record<string, QuantityValue>;

interface WithSpec<Spec> {
  metadata?: ObjectMeta;
  spec: Spec;
}

export interface UpdateStrategy {
  type?: string;
  rollingUpdate?: RollingUpdateConfiguration;
}

export interface PodController {
  selector: LabelSelector;
  template: PodTemplateSpec;
  minReadySeconds?: number;
}

export type Pod = WithSpec<PodSpec>;
export type Job = WithSpec<JobSpec>;
export type Deployment = WithSpec<
  PodController & { replicas?: number; paused?: boolean; strategy?: UpdateStrategy; progressDeadlineSeconds?: number }
>;
export type StatefulSet = WithSpec<
  PodController & {
    replicas?: number;
    serviceName?: string;
    ordinals?: { start?: number };
    updateStrategy?: UpdateStrategy;
    volumeClaimTemplates?: PersistentVolumeClaim[];
  }
>;
export type DaemonSet = WithSpec<PodController & { updateStrategy?: UpdateStrategy }>;
export type CronJob = WithSpec<{
  schedule: string;
  timeZone?: string;
  suspend?: boolean;
  jobTemplate: WithSpec<JobSpec>;
}>;

export interface Node {
  metadata?: ObjectMeta;
  spec?: { taints?: Taint[]; unschedulable?: boolean };
  status?: { allocatable?: ResourceList; capacity?: ResourceList; conditions?: { type: string; status: string }[] };
}

export interface Namespace {
  metadata?: ObjectMeta;
}

export interface LimitRangeItem {
  type: string;
  min?: ResourceList;
  max?: ResourceList;
  default?: ResourceList;
  defaultRequest?: ResourceList;
  maxLimitRequestRatio?: ResourceList;
}
export type LimitRange = Partial<WithSpec<{ limits?: LimitRangeItem[] }>>;

export type ResourceQuota = Partial<
  WithSpec<{
    hard?: ResourceList;
    scopes?: string[];
    scopeSelector?: { matchExpressions?: (Omit<Requirement, 'key'> & { scopeName: string })[] };
  }>
>;

export interface RuntimeClass {
  metadata?: ObjectMeta;
  handler: string;
  overhead?: { podFixed?: ResourceList };
  scheduling?: { nodeSelector?: Labels; tolerations?: Toleration[] };
}

export interface PriorityClass {
  metadata?: ObjectMeta;
  value?: number;
  globalDefault?: boolean;
  preemptionPolicy?: string;
}

export type DeviceClass = Partial<WithSpec<{ extendedResourceName?: string }>>;
export type Service = Partial<WithSpec<ServiceSpec>>;

interface IngressBackend {
  service?: { name: string; port?: { name?: string; number?: number } };
}
export type Ingress = Partial<
  WithSpec<{ defaultBackend?: IngressBackend; rules?: { http?: { paths: { backend: IngressBackend }[] } }[] }>
>;

export type NetworkPolicy = Partial<WithSpec<{ podSelector?: LabelSelector; policyTypes?: string[] }>>;

export interface MlPolicy {
  numNodes?: number;
  torch?: object;
  jax?: object;
  xgboost?: object;
  flux?: object;
  mpi?: { runLauncherAsNode?: boolean };
}

export type TrainingRuntime = WithSpec<{
  mlPolicy?: MlPolicy;
  podGroupPolicy?: object;
  template?: { metadata?: ObjectMeta; spec?: JobSetSpec };
}>;

export interface RuntimePatch {
  manager?: string;
  trainingRuntimeSpec?: {
    template?: {
      metadata?: ObjectMeta;
      spec?: { replicatedJobs?: { name: string; template?: { spec?: { template?: { spec?: Partial<PodSpec> } } } }[] };
    };
  };
}

export type TrainJob = WithSpec<{
  runtimeRef: { name: string; kind?: string; apiGroup?: string };
  suspend?: boolean;
  managedBy?: string;
  initializer?: { dataset?: object; model?: object };
  trainer?: { image?: string; env?: EnvVar[]; numNodes?: number; resourcesPerNode?: ResourceRequirements };
  runtimePatches?: RuntimePatch[];
}>;
