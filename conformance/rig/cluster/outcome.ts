import { assignedDomains, assignmentsOf } from './assignments';
import { type Family, isFulfilled, type Member } from './family';
import { condition } from './objects';

/**
 * - `rejected`: by the API server or a webhook.
 * - `refused`: by its operator.
 * - `pods-refused`: the API server would not take a pod, Service or Job that was made for it.
 * - `not-queued`: Kueue makes no Workload for it.
 * - `not-admitted`: Kueue does not let every pod start.
 * - `unschedulable`: at least one pod.
 * - `deleted`: by a controller.
 * - `bound`: every pod that it starts with.
 * - `accepted`: nothing objects, and nothing will run: it is suspended, or has no pods or no controller here.
 * - `undecided`: no signal came in time.
 */
export type Outcome =
  | 'rejected'
  | 'refused'
  | 'pods-refused'
  | 'not-queued'
  | 'not-admitted'
  | 'unschedulable'
  | 'deleted'
  | 'bound'
  | 'accepted'
  | 'undecided';

export interface Verdict {
  readonly outcome: Outcome;
  /** In the words of the system that decided. */
  readonly message: string;
}

const OPERATOR_REFUSAL = /^InvalidRay/;
const CREATE_REFUSAL = /^(FailedCreate|FailedToCreate|.*CreationFailed$)/;
/** A controller creates an object twice, or a webhook has not yet seen a pod's owner. Both recover. */
const STALE_CACHE = /already exists|denied the request: \S+ "[^"]+" not found/;
const QUEUE_LABEL = 'kueue.x-k8s.io/queue-name';

function warning({ warnings }: Family, reason: RegExp): string | undefined {
  return warnings.find((each) => reason.test(each.reason) && !STALE_CACHE.test(each.message))?.message;
}

function whyLeftGated(workload: Member): string | undefined {
  const short = assignmentsOf(workload).find(
    (each) => each.topologyAssignment && assignedDomains(each).length < each.count,
  );
  return short && `only ${assignedDomains(short).length} of the ${short.count} pods of ${short.name} have a domain`;
}

function whyNotAdmitted(workload: Member): string | undefined {
  if (workload.kind !== 'Workload') return undefined;
  const end = condition(workload, 'Finished');
  if (end?.reason === 'FailedToStart') return end.message;
  if (condition(workload, 'Admitted')?.status === 'True') return whyLeftGated(workload);
  const quota = condition(workload, 'QuotaReserved');
  if (quota?.status === 'True') return 'quota is reserved, but an admission check has not passed';
  return quota?.reason === 'PendingEvaluation' ? undefined : quota?.message;
}

function whyUnschedulable(pod: Member): string | undefined {
  const scheduled = condition(pod, 'PodScheduled');
  return scheduled?.reason === 'Unschedulable' ? scheduled.message : undefined;
}

function isIdle(family: Family): boolean {
  const { root, members } = family;
  const isQueued = root.metadata.labels?.[QUEUE_LABEL] !== undefined;
  if (isFulfilled(root, family) !== undefined) return !isQueued && root.spec?.suspend === true;
  // Kubeflow's operators do not run here, but Kueue still decides on their jobs.
  const awaitsKueue = isQueued && root.apiVersion.includes('kubeflow.org/');
  return !awaitsKueue || members.some((member) => condition(member, 'Admitted')?.status === 'True');
}

/** What the signals say just now. Only `bound` is final: the others may be a stage on the way. */
export function judge(family: Family): Verdict {
  const { root, isGone, members, warnings } = family;
  if (isGone) return { outcome: 'deleted', message: 'it no longer exists' };
  if (isFulfilled(root, family) && members.every((member) => isFulfilled(member, family) !== false)) {
    return { outcome: 'bound', message: '' };
  }
  const faults: [Outcome, string | undefined][] = [
    ['refused', warning(family, OPERATOR_REFUSAL)],
    [
      'not-queued',
      members.some(({ kind }) => kind === 'Workload') ? undefined : warning(family, /^ErrWorkloadCompose/),
    ],
    ['pods-refused', warning(family, CREATE_REFUSAL)],
    ['not-admitted', members.map(whyNotAdmitted).find(Boolean)],
    ['unschedulable', members.map(whyUnschedulable).find(Boolean)],
  ];
  for (const [outcome, message] of faults) {
    if (message !== undefined) return { outcome, message };
  }
  const gates = new Set(
    members.flatMap(({ spec }) => spec?.schedulingGates ?? []).map(({ name }) => `gated by ${name}`),
  );
  const message = [...gates, ...warnings.map((each) => `${each.reason}: ${each.message}`)].join('\n');
  return { outcome: isIdle(family) ? 'accepted' : 'undecided', message };
}
