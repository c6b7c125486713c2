import type { ObjectReference, PodSetFit, Report, WorkloadFit } from '../model/report';

/** A report, with how far each group can grow and what the workloads take together. */
export interface Plan extends Report {
  /** Each object that leads to pods. */
  readonly workloads: WorkloadPlan[];
  /** The ClusterQueues in view. */
  readonly queues: QueuePlan[];
  /** Empty when the nodes are not known. */
  readonly pools: PoolPlan[];
}

/** A workload's verdict, and how it fares beside the others. */
export interface WorkloadPlan extends WorkloadFit {
  /** Its head, groups or roles. */
  readonly podSets: PodSetPlan[];
  /** Its part in the use of the pools. Only a `placed` workload is counted there. */
  readonly sharing: 'placed' | 'waits' | 'suspended' | 'never' | 'unknown';
  /** With `waits`: what runs short beside the workloads before it. */
  readonly waitsFor?: string;
  /** Present for a Ray cluster that has demands. */
  readonly autoscaler?: AutoscalerPlan;
}

/** Where a set of pods can run, and how far it can grow. */
export interface PodSetPlan extends PodSetFit {
  /** More than 1 where a replica spans hosts, as with `numOfHosts`. */
  readonly podsPerReplica: number;
  /** Its size, in replicas rather than pods. */
  readonly replicas: {
    /** Those asked for at creation. */
    readonly minimum: number;
    /** The most that an autoscaler may ask for. Absent when there is no bound. */
    readonly maximum?: number;
    /** The most that fit when the workload is alone. Absent when no limit is known. */
    readonly mostThatFit?: number;
  };
}

/** What Ray's autoscaler does with all of a cluster's demands, made at once when it has just started. */
export interface AutoscalerPlan {
  /** The release whose autoscaler v2 is modelled, whichever the cluster runs. */
  readonly modeledRayVersion: string;
  /** False when the cluster has no autoscaler that works. */
  readonly enabled: boolean;
  /** The replicas that it adds. Absent when they could not be worked out. */
  readonly launches?: { readonly podSet: string; readonly replicas: number }[];
  /** Whether Kueue and the scheduler can place the cluster with them. */
  readonly verdict: WorkloadFit['verdict'];
  /** Why they cannot, and where the plan may differ from what happens. */
  readonly notes: string[];
  /** What becomes of each demand. */
  readonly demands: DemandPlan[];
}

/** One demand, after the launches. */
export interface DemandPlan {
  /** As declared, or after the Serve deployment or entrypoint that implies it. */
  readonly name: string;
  /** How many are asked for at once. */
  readonly count: number;
  /** The groups that can run it. */
  readonly podSets: string[];
  /** How many still wait after the launches. Absent when that is not known. */
  readonly waiting?: number;
  /** Why they wait. */
  readonly notes: string[];
}

/** What the workloads take together. */
export interface ResourceUse {
  /** The sum over their pods, by resource. */
  readonly requests: Record<string, string>;
  /** Set when pods that could not be counted may take more. */
  readonly lowerBound?: true;
}

/** A ClusterQueue. */
export interface QueuePlan {
  /** The ClusterQueue's name. */
  readonly name: string;
  /** The flavors that it has quota in. */
  readonly flavors: FlavorPlan[];
}

/** A queue's quota in one flavor, and its use. */
export interface FlavorPlan {
  /** The ResourceFlavor's name. */
  readonly name: string;
  /** The most that the queue can get, with what it can borrow from an idle cohort. Empty when that is not known. */
  readonly capacity: Record<string, string>;
  /** With every workload at the size that it is created with. */
  readonly minimum: ResourceUse;
  /** With every workload grown as far as it can. */
  readonly maximum: ResourceUse;
}

/** A pool, or a group of identical Nodes, which is named after the first. */
export interface PoolPlan {
  /** The NodePool, or the first Node of the group. */
  readonly object: ObjectReference;
  /** Absent when there is no limit. */
  readonly maxNodes?: number;
  /** What one node offers after its DaemonSets. Empty when its size is not known. */
  readonly perNode: Record<string, string>;
  /** What all its nodes offer. A resource is absent when no limit on it is known. */
  readonly capacity: Record<string, string>;
  /** With every workload at the size that it is created with. */
  readonly minimum: PoolUse;
  /** With every workload grown as far as it can. */
  readonly maximum: PoolUse;
}

/** What the workloads take of one pool. */
export interface PoolUse extends ResourceUse {
  /** The nodes in use, with equal ones held once. Absent when their sizes are not known. */
  readonly nodes?: NodeContents[];
  /** The free GPUs of those nodes that no group could use. Absent when that is not known. */
  readonly strandedGpus?: number;
}

/** Nodes that hold the same pods. */
export interface NodeContents {
  /** How many nodes hold the same. */
  readonly count: number;
  /** What each holds. `workload` is an index into the plan's `workloads`. */
  readonly pods: { readonly workload: number; readonly podSet: string; readonly count: number }[];
}
