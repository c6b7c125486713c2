// Pools and queues
export type { KarpenterOptions } from './constructs/pools/karpenter';
export { NodePool, TaintedNodePool } from './constructs/pools/node-pool';
export type { NodePoolProps, NodeSize, TaintedNodePoolProps } from './constructs/pools/node-pool-props';
export { LabeledQueue } from './constructs/queues/labeled-queue';
export type { LabeledQueueProps, PoolAmounts, PoolShare } from './constructs/queues/labeled-queue-props';
export type { IQueue, QueueingProps } from './constructs/queues/queue';
export type { NodeTaint, ProviderName, TopologyLevelSpec } from './scheduling/model/node-pool';

// Pods
export { type ComputeProps, ComputeTemplate, type ComputeTemplateProps } from './constructs/pods/compute';
export type { EnvSource, EnvValue, MountedVolume, PodEnvironmentProps } from './constructs/pods/environment';
export type { PodProps } from './constructs/pods/pod';
export type { PodTopology, TopologySlice } from './constructs/pods/topology';

// Ray
export type {
  CodeServerOptions,
  HeadServiceOptions,
  HeadServicesProps,
  JupyterOptions,
} from './constructs/ray/features/head-services/props';
export { type ArgoIgnoreDifference, argoIgnoreDifferences } from './constructs/ray/argo-cd';
export type { CommandLine } from './constructs/ray/command-line';
export type { AutoscalerOptions } from './constructs/ray/features/autoscaling';
export type { FaultToleranceOptions, RedisProps } from './constructs/ray/features/fault-tolerance';
export type { ServiceAccountOptions } from './constructs/ray/features/identity';
export type { CheckpointOptions, SpillOptions } from './constructs/ray/features/storage';
export type { TokenAuthOptions } from './constructs/ray/features/token-auth';
export type { HeadProps } from './constructs/ray/head';
export { RayJobChartBase } from './constructs/ray/jobs/job-chart';
export type { RayProcessResources, RayJobChartBaseProps, SubmitterProps } from './constructs/ray/jobs/job-props';
export type { ClusterPreset } from './constructs/ray/presets';
export { RayChart } from './constructs/ray/ray-chart';
export type { RayChartProps } from './constructs/ray/ray-chart-props';
export { RayClusterChart, type RayClusterChartProps } from './constructs/ray/ray-cluster-chart';
export { RayCronJobChart, type RayCronJobChartProps } from './constructs/ray/ray-cron-job-chart';
export { RayJobChart, type RayJobChartProps } from './constructs/ray/ray-job-chart';
export type { RayNodeProps } from './constructs/ray/ray-node';
export {
  type IncrementalUpgradeOptions,
  RayServiceChart,
  type RayServiceChartProps,
} from './constructs/ray/ray-service-chart';
export type { RuntimeEnv } from './constructs/ray/runtime-env';
export type { ServeApplication, ServeDeployment } from './constructs/ray/serve/applications';
export { GpuWorkerGroup, WorkerGroup } from './constructs/ray/worker-group';
export type { GpuWorkerGroupProps, ReplicaRange, WorkerGroupProps } from './constructs/ray/worker-group-props';

// Around a Ray cluster
export type { SurroundingsProps } from './constructs/surroundings';
export type { DashboardIngressOptions } from './constructs/surroundings/dashboard-ingress';
export { MlflowServer, type MlflowServerProps } from './constructs/surroundings/mlflow';
export type { GrafanaOptions, PodMonitorOptions } from './constructs/surroundings/monitoring';
export type { NetworkPeer, NetworkPolicyOptions, NetworkSource } from './constructs/surroundings/network-policy-props';
export type { ResourceQuotaOptions } from './constructs/surroundings/resource-quota';
export type { SpecPatchProps } from './constructs/surroundings/subject';

// Demands and sizing
export {
  batchPipelineDemands,
  type BatchPipelineOptions,
  replicasNeeded,
  totalResources,
} from './constructs/demands/sizing';
export type {
  BundleDemand,
  DemandFallback,
  Demands,
  NamedDemand,
  PlacementGroupDemand,
  PlacementStrategy,
  RaySelector,
  RayToleration,
  ResourceDemand,
  SharedObject,
  WorkDemand,
} from './scheduling/model/demands';

// Other workloads
export { JobSet, type JobSetProps, type ReplicatedJobProps } from './constructs/workloads/job-set';
export { JaxJob, PyTorchJob, TensorFlowJob, XGBoostJob } from './constructs/workloads/kubeflow/jobs';
export type {
  JaxJobProps,
  MasterWorkerJobProps,
  PyTorchJobProps,
  TensorFlowJobProps,
  XGBoostJobProps,
} from './constructs/workloads/kubeflow/jobs';
export type { TensorBoardProps } from './constructs/workloads/kubeflow/tensorboard';
export { TrainingJob, type TrainingJobProps } from './constructs/workloads/kubeflow/training-job';
export { LeaderWorkerSet, type LeaderWorkerSetProps } from './constructs/workloads/leader-worker-set';
export { PodGroup, type PodGroupProps, QueuedPod, type QueuedPodProps } from './constructs/workloads/queued-pods';
export { schedule, type ScheduleOptions } from './constructs/workloads/schedule';
export type {
  ProcessProps,
  ReplicatedRoleProps,
  RoleProps,
  WorkloadProps,
} from './constructs/workloads/workload-props';

// Values that props take
export type { Named } from './constructs/props/named';
export type { Patch } from './constructs/props/patch';
export { type PropIssue, PropsError } from './constructs/props/props-error';
export type { Quantity } from './constructs/props/quantity';
export type { ResourceAmounts } from './constructs/props/resource-amounts';
export type * as k8s from './imports/types';

// The check at synth time
export { configureApp } from './constructs/synth/hook';
export { type ConstructSuppression, suppress } from './constructs/synth/origins';
export { checkApp } from './constructs/synth/render-app';
export { SynthError } from './constructs/synth/synth-error';
export type { CheckOptions, Diagnostic, Report } from './scheduling';

// The plan
export { planApp } from './constructs/synth/plan-app';
export { formatPlan } from './report/plan';
export type { Plan } from './scheduling';
