import type * as crd from '../../imports/types';
import type * as builtin from './builtin-kinds';
import type { DemandsDocument } from './demands';
import type { NodePoolDocument } from './node-pool';

/** The body of each kind that rules read. The key is the kind's name, except where two groups share one. */
export interface Bodies {
  RayCluster: crd.RayCluster;
  RayJob: crd.RayJob;
  RayService: crd.RayService;
  RayCronJob: crd.RayCronJob;
  ClusterQueue: crd.ClusterQueue;
  LocalQueue: crd.LocalQueue;
  Cohort: crd.Cohort;
  ResourceFlavor: crd.ResourceFlavor;
  Topology: crd.Topology;
  AdmissionCheck: crd.AdmissionCheck;
  ProvisioningRequestConfig: crd.ProvisioningRequestConfig;
  WorkloadPriorityClass: crd.WorkloadPriorityClass;
  JobSet: crd.JobSet;
  LeaderWorkerSet: crd.LeaderWorkerSet;
  PyTorchJob: crd.PyTorchJob;
  TFJob: crd.TFJob;
  XGBoostJob: crd.XGBoostJob;
  JAXJob: crd.JAXJob;
  TrainJob: builtin.TrainJob;
  TrainingRuntime: builtin.TrainingRuntime;
  ClusterTrainingRuntime: builtin.TrainingRuntime;
  Pod: builtin.Pod;
  Job: builtin.Job;
  CronJob: builtin.CronJob;
  Deployment: builtin.Deployment;
  StatefulSet: builtin.StatefulSet;
  DaemonSet: builtin.DaemonSet;
  Node: builtin.Node;
  Namespace: builtin.Namespace;
  LimitRange: builtin.LimitRange;
  ResourceQuota: builtin.ResourceQuota;
  RuntimeClass: builtin.RuntimeClass;
  PriorityClass: builtin.PriorityClass;
  DeviceClass: builtin.DeviceClass;
  Service: builtin.Service;
  Ingress: builtin.Ingress;
  NetworkPolicy: builtin.NetworkPolicy;
  KarpenterNodePool: crd.KarpenterNodePool;
  NodePool: NodePoolDocument;
  Demands: DemandsDocument;
}

export type Kind = keyof Bodies;

const KINDS_BY_GROUP: Readonly<Record<string, readonly Kind[]>> = {
  '': ['Pod', 'Node', 'Namespace', 'LimitRange', 'ResourceQuota', 'Service'],
  apps: ['Deployment', 'StatefulSet', 'DaemonSet'],
  batch: ['Job', 'CronJob'],
  'networking.k8s.io': ['Ingress', 'NetworkPolicy'],
  'node.k8s.io': ['RuntimeClass'],
  'resource.k8s.io': ['DeviceClass'],
  'scheduling.k8s.io': ['PriorityClass'],
  'ray.io': ['RayCluster', 'RayJob', 'RayService', 'RayCronJob'],
  'kueue.x-k8s.io': [
    'ClusterQueue',
    'LocalQueue',
    'Cohort',
    'ResourceFlavor',
    'Topology',
    'AdmissionCheck',
    'ProvisioningRequestConfig',
    'WorkloadPriorityClass',
  ],
  'jobset.x-k8s.io': ['JobSet'],
  'leaderworkerset.x-k8s.io': ['LeaderWorkerSet'],
  'kubeflow.org': ['PyTorchJob', 'TFJob', 'XGBoostJob', 'JAXJob'],
  'trainer.kubeflow.org': ['TrainJob', 'TrainingRuntime', 'ClusterTrainingRuntime'],
  'karpenter.sh': ['KarpenterNodePool'],
  rayfit: ['NodePool', 'Demands'],
};

const KINDS = new Map(
  Object.entries(KINDS_BY_GROUP).flatMap(([group, kinds]) =>
    kinds.map((kind) => [`${group}/${kind === 'KarpenterNodePool' ? 'NodePool' : kind}`, kind]),
  ),
);

/** The group of `ray.io/v1` is `ray.io`, and that of `v1` is empty. */
export function groupOf(apiVersion: string): string {
  return apiVersion.slice(0, Math.max(0, apiVersion.indexOf('/')));
}

/** The kind that rules know an object as, if they read it at all. */
export function modelledKind(apiVersion: string, kind: string): Kind | undefined {
  return KINDS.get(`${groupOf(apiVersion)}/${kind}`);
}
