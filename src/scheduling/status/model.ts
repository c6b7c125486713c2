import type { Diagnostic, ObjectReference } from '../model/report';

/** Where a Ray workload stands. */
export type WorkloadState =
  | 'queued'
  | 'creating'
  | 'pods-pending'
  | 'unschedulable'
  | 'image-pull-error'
  | 'crash-loop'
  | 'failed-validation'
  | 'suspending'
  | 'suspended'
  | 'running'
  | 'upgrading'
  | 'ready'
  | 'scheduled'
  | 'complete'
  | 'failed'
  | 'deleting';

/** The pods of the head or of one worker group. */
export interface GroupStatus {
  /** The RayCluster. A RayService has two during an upgrade. */
  readonly cluster: string;
  /** `head`, or the worker group's name. */
  readonly name: string;
  /** The pods that the spec asks for. None for a group that has left the spec, and whose pods are orphans. */
  readonly desired: number;
  /** The pods that exist, and are not being deleted. */
  readonly created: number;
  /** Those of them that are ready. */
  readonly ready: number;
}

/** One port of a Service of the workload. */
export interface ServiceEndpoint {
  /** The Service's name. */
  readonly service: string;
  /** The port's name, such as `dashboard`. */
  readonly name: string;
  /** `host:port`, within the cluster. */
  readonly address: string;
  /** `host:port` of its load balancer, when it has one. */
  readonly externalAddress?: string;
  /** A shell command that brings the port to this machine. */
  readonly portForward: string;
}

/** What a Ray workload is doing, and why. */
export interface WorkloadStatus {
  /** A RayCluster, RayJob, RayService or RayCronJob. */
  readonly object: ObjectReference;
  /** For a RayCluster, the RayJob or RayService that made it. */
  readonly parent?: ObjectReference;
  /** Where it stands. The pod that is worst off decides. */
  readonly state: WorkloadState;
  /** Whether it is ready or complete, may still become so, or will not unless someone acts. */
  readonly outlook: 'reached' | 'waiting' | 'stuck';
  /** Why, in the words of Kueue, the scheduler or the kubelet where they give any. */
  readonly message: string;
  /** Further evidence, and what to do. */
  readonly notes: string[];
  /** What rayfit finds that can explain the state. */
  readonly diagnostics: Diagnostic[];
  /** The head and the worker groups of each of its clusters. */
  readonly groups: GroupStatus[];
  /** Every port of its Services. */
  readonly endpoints: ServiceEndpoint[];
}

/** The Ray workloads among some live objects. */
export interface StatusReport {
  /** In the order given. The cluster of a job or a service is listed too, with its `parent`. */
  readonly workloads: WorkloadStatus[];
}
