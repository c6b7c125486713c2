import { z } from 'zod';
import type { BorrowWithinCohort, ClusterQueuePreemption, ClusterQueueSpec } from '../../imports/types';
import { type NodePool, poolReference } from '../pools/node-pool';
import type { Patch } from '../props/patch';
import { type ResourceAmounts, resourceAmountsShape } from '../props/resource-amounts';
import { count, mapOf, raw, strictProps, stringMap, text } from '../props/schemas';

/** An amount of one pool. */
export interface PoolAmounts extends ResourceAmounts {
  /** What this many of the pool's nodes hold, for each resource that is not named beside it. @default - not stated */
  readonly nodes?: number;
}

/** A queue's share of one pool. */
export interface PoolShare {
  /** The pool. */
  readonly pool: NodePool;
  /** The queue's own quota. @default - all that the pool holds, for each resource that is not stated */
  readonly quota?: PoolAmounts;
  /** The most that it may borrow from its cohort. @default - no limit, for each resource that is not stated */
  readonly borrowingLimit?: PoolAmounts;
  /** The most that it lends to its cohort. @default - no limit, for each resource that is not stated */
  readonly lendingLimit?: PoolAmounts;
}

/** Props of `LabeledQueue`. */
export interface LabeledQueueProps {
  /** The pools that it admits to, whole or in part. Those without accelerators are tried first, in this order. */
  readonly pools: readonly (NodePool | PoolShare)[];
  /** The name of the LocalQueues, which workloads are labeled with. @default - the construct's id */
  readonly name?: string;
  /** The name of the ClusterQueue. @default - the queue's name */
  readonly clusterQueueName?: string;
  /** The namespace whose workloads may use it. @default - the chart's namespace */
  readonly namespace?: string;
  /** Several such namespaces, each of which gets a LocalQueue. @default - only `namespace` */
  readonly namespaces?: readonly string[];
  /** Queues that name the same cohort borrow each other's idle quota. @default - none */
  readonly cohort?: string;
  /** When waiting workloads may evict running ones. @default - never */
  readonly preemption?: ClusterQueuePreemption;
  /** Whether a workload that must wait blocks those behind it (`StrictFIFO`). @default 'BestEffortFIFO' */
  readonly queueingStrategy?: 'BestEffortFIFO' | 'StrictFIFO';
  /** WorkloadPriorityClasses to render, by name. They are cluster-wide, so queues may repeat one. @default - none */
  readonly priorityClasses?: Readonly<Record<string, number>>;
  /** Labels of the ClusterQueue and the LocalQueues. @default - none */
  readonly labels?: Readonly<Record<string, string>>;
  /** Annotations of the ClusterQueue and the LocalQueues. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
  /** Merged last into the ClusterQueue's spec. @default - the spec is left as derived */
  readonly spec?: Patch<ClusterQueueSpec>;
}

const poolAmounts = strictProps<PoolAmounts>({ ...resourceAmountsShape, nodes: count().optional() }).optional();

const poolShare = strictProps<PoolShare>({
  pool: poolReference,
  quota: poolAmounts,
  borrowingLimit: poolAmounts,
  lendingLimit: poolAmounts,
});

const preemption = strictProps<ClusterQueuePreemption>({
  withinClusterQueue: z.enum(['Never', 'LowerPriority', 'LowerOrNewerEqualPriority']).optional(),
  reclaimWithinCohort: z.enum(['Never', 'LowerPriority', 'Any']).optional(),
  borrowWithinCohort: strictProps<BorrowWithinCohort>({
    policy: z.enum(['Never', 'LowerPriority']).optional(),
    maxPriorityThreshold: z.int32().optional(),
  }).optional(),
});

export const labeledQueueSchema = strictProps<LabeledQueueProps>({
  pools: z.array(z.union([poolReference, poolShare], 'give a pool, or `{ pool, quota }`')).min(1),
  name: text.optional(),
  clusterQueueName: text.optional(),
  namespace: text.optional(),
  namespaces: z.array(text).min(1).optional(),
  cohort: text.optional(),
  preemption: preemption.optional(),
  queueingStrategy: z.enum(['BestEffortFIFO', 'StrictFIFO']).optional(),
  priorityClasses: mapOf(z.int32()).optional(),
  labels: stringMap.optional(),
  annotations: stringMap.optional(),
  spec: raw<Patch<ClusterQueueSpec>>().optional(),
});
