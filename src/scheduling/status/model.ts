import type { Diagnostic, ObjectReference } from '../model/report';

/** Where a Ray workload stands. */
export type State =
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
  readonly name: string;
  /** The pods that the spec asks for. None for a group that has left the spec, and whose pods are orphans. */
  readonly desired: number;
  readonly created: number;
  readonly ready: number;
}

/** One port of a Service of the workload. */
export interface ServiceEndpoint {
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
  readonly object: ObjectReference;
  /** For a RayCluster, the RayJob or RayService that made it. */
  readonly parent?: ObjectReference;
  readonly state: State;
  /** Whether it is ready or complete, may still become so, or will not unless someone acts. */
  readonly outlook: 'reached' | 'waiting' | 'stuck';
  readonly message: string;
  readonly notes: string[];
  /** What rayfit finds in a workload that is queued, unschedulable or not taken up by the operator. */
  readonly diagnostics: Diagnostic[];
  readonly groups: GroupStatus[];
  readonly endpoints: ServiceEndpoint[];
}

/** The Ray workloads among some live objects. */
export interface StatusReport {
  readonly workloads: WorkloadStatus[];
}
