/** An `error` is proven. A `warning` is likely, or is accepted but does not do what it says. */
export type Severity = 'error' | 'warning';

/** Names a Kubernetes object. */
export interface ObjectReference {
  /** Without its API group: `RayCluster`. */
  readonly kind: string;
  /** Its `name`, or else its `generateName`. */
  readonly name: string;
  /** Absent when the object states none. */
  readonly namespace?: string;
}

/** A place in a file. */
export interface SourceLocation {
  /** As it was named to the reader, or the program that made the construct. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in characters. */
  readonly column: number;
}

/** One fault: its cause, the evidence and the fix. */
export interface Diagnostic {
  /** Stable, and named after the fault: `untolerated-taint`. */
  readonly rule: string;
  /** The rule's own, unless the options change it or the fault is not proven. */
  readonly severity: Severity;
  /** The cause, in one line. Its wording may change between releases. */
  readonly message: string;
  /** The object that holds the fault. */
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
  /** The reason that the suppression gives. */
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
  /** How many pods go there. */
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
  /** The workload. */
  readonly object: ObjectReference;
  /** `never` is proven by an error. With `unknown`, `unchecked` says what stands in the way of a proof. */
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
  /** The errors and warnings, in the order of the objects. */
  readonly diagnostics: Diagnostic[];
  /** A verdict on each object that leads to pods. */
  readonly workloads: WorkloadFit[];
  /** The findings that a suppression took out of `diagnostics`. */
  readonly suppressed: SuppressedDiagnostic[];
  /** What could not be judged outside any workload, and why. */
  readonly unchecked: string[];
  /** How many objects were checked, and how many of each kind were skipped because no rule reads it. */
  readonly objects: { readonly checked: number; readonly skipped: Record<string, number> };
}
