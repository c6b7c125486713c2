import { type Family, isFulfilled, type Member } from './family';
import { condition } from './objects';

/**
 * - `rejected`: by the API server or a webhook.
 * - `refused`: by its operator.
 * - `pods-refused`: the API server would not take a pod, Service or Job that was made for it.
 * - `not-admitted`: by Kueue.
 * - `unschedulable`: at least one pod.
 * - `bound`: every pod that it starts with.
 * - `accepted`: nothing objects, and nothing will run: it is suspended, or has no pods or no controller here.
 * - `undecided`: no signal came in time.
 */
export type Outcome =
  'rejected' | 'refused' | 'pods-refused' | 'not-admitted' | 'unschedulable' | 'bound' | 'accepted' | 'undecided';

export interface Verdict {
  readonly outcome: Outcome;
  /** In the words of the system that decided. */
  readonly message: string;
}

const OPERATOR_REFUSAL = /^InvalidRay/;
const CREATE_REFUSAL = /^(FailedCreate|FailedToCreate|.*CreationFailed$)/;
const QUEUE_LABEL = 'kueue.x-k8s.io/queue-name';

function warning({ warnings }: Family, reason: RegExp): string | undefined {
  // A controller with a stale cache creates an object twice, and recovers.
  return warnings.find((each) => reason.test(each.reason) && !each.message.includes('already exists'))?.message;
}

function whyNotAdmitted(workload: Member): string | undefined {
  if (workload.kind !== 'Workload' || condition(workload, 'Admitted')?.status === 'True') return undefined;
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
  const { root, members, warnings } = family;
  if (isFulfilled(root, family) && members.every((member) => isFulfilled(member, family) !== false)) {
    return { outcome: 'bound', message: '' };
  }
  const faults: [Outcome, string | undefined][] = [
    ['refused', warning(family, OPERATOR_REFUSAL)],
    ['pods-refused', warning(family, CREATE_REFUSAL)],
    ['not-admitted', members.map(whyNotAdmitted).find(Boolean)],
    ['unschedulable', members.map(whyUnschedulable).find(Boolean)],
  ];
  for (const [outcome, message] of faults) {
    if (message !== undefined) return { outcome, message };
  }
  const message = warnings.map((each) => `${each.reason}: ${each.message}`).join('\n');
  return { outcome: isIdle(family) ? 'accepted' : 'undecided', message };
}
