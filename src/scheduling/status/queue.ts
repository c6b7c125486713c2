import { QUEUE_LABEL } from '../kueue/queue-name';
import type { Manifest } from '../model/manifest';
import { type Family, textAt } from './family';
import { conditionOf, holds, itemsOf, type Reading, stuck, textOf, valueOf, waiting, withDetail } from './reading';

export function queueNameIn({ labels }: Manifest): string {
  return textAt(labels.at(QUEUE_LABEL));
}

/** An elastic job that grows has two Workloads, and runs on the one that is admitted. */
export function isAdmitted({ workloads }: Family): boolean {
  return workloads.some(
    (workload) => holds(workload, 'Admitted') && !holds(workload, 'Finished') && isActive(workload),
  );
}

function isActive({ root }: Manifest): boolean {
  return valueOf(root, 'spec.active') !== false;
}

/** Why Kueue holds a Workload back, if it does. */
export function queueReading(workloads: readonly Manifest[]): Reading | undefined {
  const workload = workloads.find((each) => !holds(each, 'Finished') && !(holds(each, 'Admitted') && isActive(each)));
  if (workload === undefined) return undefined;
  const { root, name } = workload;
  const eviction = holds(workload, 'Evicted') ? textOf(conditionOf(workload, 'Evicted'), 'message') : '';
  if (!isActive(workload)) {
    return stuck(
      'suspended',
      `its Workload \`${name}\` is deactivated`,
      eviction,
      'set `spec.active: true` on it to resume',
    );
  }
  const headline = `it waits in the queue \`${textOf(root, 'spec.queueName')}\``;
  if (!holds(workload, 'QuotaReserved')) {
    return waiting('queued', withDetail(headline, textOf(conditionOf(workload, 'QuotaReserved'), 'message')), eviction);
  }
  const checks = itemsOf(root, 'status.admissionChecks')
    .filter((check) => textOf(check, 'state') !== 'Ready')
    .map((check) =>
      withDetail(`the check \`${textOf(check, 'name')}\` is ${textOf(check, 'state')}`, textOf(check, 'message')),
    );
  return waiting('queued', `${headline}: it has quota, and is not yet admitted`, ...checks);
}
