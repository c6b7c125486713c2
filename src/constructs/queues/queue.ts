import { Construct, type IConstruct } from 'constructs';
import { PRIORITY_CLASS_LABEL, QUEUE_LABEL } from '../../scheduling/kueue/queue-name';
import type { NodePool } from '../pools/node-pool';
import type { PropSite } from '../props/props-error';
import { reference, type Shape, text } from '../props/schemas';

/** A Kueue queue that workloads can be put in, whether this App renders it or not. */
export interface IQueue extends IConstruct {
  /** The name of its LocalQueues. */
  readonly name: string;
  /** The namespaces that it is known to be in. */
  readonly namespaces: readonly string[];
  /** The pools that it is known to admit to, in the order that Kueue tries them. */
  readonly pools: readonly NodePool[];
}

/** How a workload is queued. */
export interface QueueingProps {
  /** The queue that admits it. @default - it is not queued, and starts at once */
  readonly queue?: IQueue;
  /** The name of a WorkloadPriorityClass, such as one of a queue's `priorityClasses`. @default - priority 0 */
  readonly priorityClass?: string;
}

function isQueue(value: unknown): boolean {
  if (!Construct.isConstruct(value)) return false;
  const { name, namespaces, pools } = value as Partial<IQueue>;
  return typeof name === 'string' && Array.isArray(namespaces) && Array.isArray(pools);
}

export const queueReference = reference<IQueue>(
  'queue',
  isQueue,
  'give a `LabeledQueue`, or `LabeledQueue.fromName(scope, id, name)` for one that is managed elsewhere',
);

export const queueingShape: Shape<QueueingProps> = {
  queue: queueReference.optional(),
  priorityClass: text.optional(),
};

/** The labels that put an object in its queue. Throws if the user's own labels say otherwise. */
export function queueLabels(
  { queue, priorityClass, labels = {} }: QueueingProps & { readonly labels?: Readonly<Record<string, string>> },
  site: PropSite,
): Record<string, string> {
  // One that is managed elsewhere stands for a name alone.
  if (queue?.pools.length) site.at('queue').requireSameApp(queue);
  if (priorityClass !== undefined && queue === undefined) {
    throw site.at('priorityClass').error('has no effect without a queue', 'add `queue`, or leave it out');
  }
  const derived = {
    ...(queue && { [QUEUE_LABEL]: queue.name }),
    ...(priorityClass !== undefined && { [PRIORITY_CLASS_LABEL]: priorityClass }),
  };
  site.at('labels').agreeWith(labels, derived, '`queue` or `priorityClass`');
  return derived;
}

/** A workload with no namespace of its own goes where its queue is, if that is one place. */
export function namespaceOfQueue(queue: IQueue | undefined): string | undefined {
  return queue?.namespaces.length === 1 ? queue.namespaces[0] : undefined;
}
