/** An `error` is proven. A `warning` is likely, or is accepted but does not do what it says. */
export type Severity = 'error' | 'warning';

/** Names a Kubernetes object. */
export interface ObjectReference {
  readonly kind: string;
  readonly name: string;
  /** Absent when the object states none. */
  readonly namespace?: string;
}

/** A place in a file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One fault: its cause, the evidence and the fix. */
export interface Diagnostic {
  /** Stable, and named after the fault: `untolerated-taint`. */
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly object: ObjectReference;
  /** The field concerned: `spec.workerGroupSpecs[0].template.spec.tolerations`. */
  readonly path: string;
  /** The evidence: which pool, which taint, how much is missing. */
  readonly notes: string[];
  /** What to change. */
  readonly help: string;
  /** Where the user wrote it, when that is known. */
  readonly location?: SourceLocation;
  /** The path of the construct that wrote it, when a construct did. */
  readonly construct?: string;
}

/** A diagnostic that the user has accepted. */
export interface SuppressedDiagnostic extends Diagnostic {
  readonly reason: string;
}

/** The pods that Kueue gives one topology domain. */
export interface DomainFit {
  /** The pool, or group of identical nodes, that the domain lies in. */
  readonly pool: string;
  /** The node labels of the topology's levels, coarse to fine. */
  readonly levels: string[];
  /** The domain's value at each level. A pool does not state these, so its domains are numbered: `#1`. */
  readonly values: string[];
  readonly count: number;
}

/** Where one set of identical pods can run. */
export interface PodSetFit {
  /** `head`, a worker group's name, a role, or `main`. */
  readonly name: string;
  /** The pods asked for at creation. */
  readonly count: number;
  /** What one pod requests, with all that the operator and admission add. */
  readonly requests: Record<string, string>;
  /** The flavors that Kueue assigns. Empty without a queue. */
  readonly flavors: string[];
  /** The pools, or groups of identical nodes, that can take a pod. */
  readonly pools: readonly string[];
  /** The domains that Kueue assigns. Empty without a topology. */
  readonly domains: DomainFit[];
  /** The most pods that would fit beside the rest of the workload. Absent when no limit is known. */
  readonly mostThatFit?: number;
  /** What sets that limit. */
  readonly limitedBy?: string;
}

/** Whether a workload can run on the declared cluster when that is otherwise empty. */
export interface WorkloadFit {
  readonly object: ObjectReference;
  readonly verdict: 'fits' | 'never' | 'unknown';
  /** What could not be judged, and why. */
  readonly unchecked: string[];
  /** The queue that admits it, when it has one that is in view. */
  readonly queue?: { readonly localQueue: string; readonly clusterQueue: string };
  /** Empty when the object is refused before it has pods. */
  readonly podSets: PodSetFit[];
}

/** All that a check found. */
export interface Report {
  readonly diagnostics: Diagnostic[];
  readonly workloads: WorkloadFit[];
  readonly suppressed: SuppressedDiagnostic[];
  /** What could not be judged outside any workload, and why. */
  readonly unchecked: string[];
  /** How many objects were checked, and how many of each kind were skipped because no rule reads it. */
  readonly objects: { readonly checked: number; readonly skipped: Record<string, number> };
}
