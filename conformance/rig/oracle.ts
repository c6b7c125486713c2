import type { PodTemplateSpec } from '../../src/imports/types';
import { program } from './go';
import { output } from './processes';

/** `error` is upstream's refusal of the input, or with `panicked` its crash. */
export type Answer<T> =
  | { readonly value: T; readonly error?: undefined }
  | { readonly value?: undefined; readonly error: string; readonly panicked?: true };

/** Go's int64 results, as text. They are rounded up, and overflow as upstream's do. */
export interface Amount {
  readonly value: string;
  readonly milli: string;
  readonly canonical: string;
}

export interface Admission {
  readonly admitted: boolean;
  /** Why not, from the last attempt. */
  readonly message: string;
  readonly attempts: number;
  readonly podSets: readonly {
    readonly name: string;
    readonly count: number;
    /** The flavor of each resource. */
    readonly flavors?: Readonly<Record<string, string>>;
    readonly levels?: readonly string[];
    readonly domains?: readonly { readonly values: readonly string[]; readonly count: number }[];
  }[];
}

/** Each question's input and answer. */
export interface Questions {
  quantity: [string | number, Amount];
  names: [string, Record<'labelKey' | 'labelValue' | 'dnsLabel' | 'dns1035Label' | 'dnsSubdomain', boolean>];
  /** The first taint that keeps the pod off the node. */
  tolerations: [
    { tolerations: readonly object[]; taints: readonly object[] },
    { key: string; value?: string; effect: string } | null,
  ];
  /** Whether a pod spec's node selector and required affinity match a Node. */
  nodeAffinity: [{ spec: object; node: object }, boolean];
  /** What a pod spec requests after the API server's defaulting. */
  podRequests: [object, Record<string, Amount>];
  /** The API server's objections to a whole Pod, which needs a name. Admission plugins do not run. */
  podValidation: [object, { field: string; message: string }[]];
  /** The JSON text of each document, as kubectl reads it. */
  yaml: [string, string[]];
  cron: [string, true];
  /** The operator's checks of a RayCluster, RayJob, RayService or RayCronJob, without the CRD's schema and defaults. */
  rayValidation: [object, true];
  /** A RayCluster's head pod, and the first pod of each worker group. */
  rayPods: [object, { head: PodTemplateSpec; workers: PodTemplateSpec[] }];
  /**
   * A Workload's pod sets on an empty cluster of Nodes, Topologies, ResourceFlavors, Cohorts and ClusterQueues.
   * Topology requests are read from the templates' annotations.
   */
  admission: [{ objects: readonly object[]; clusterQueue: string; podSets: readonly object[] }, Admission];
}

/** Puts one question about each input to upstream's Go libraries, in one run. The answers keep the inputs' order. */
export async function ask<Question extends keyof Questions>(
  question: Question,
  inputs: readonly Questions[Question][0][],
): Promise<Answer<Questions[Question][1]>[]> {
  const lines = inputs.map((input) => `${JSON.stringify({ question, input })}\n`);
  const replies = await output(await program('oracle'), [], { input: lines.join('') });
  return replies
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as Answer<Questions[Question][1]>);
}
