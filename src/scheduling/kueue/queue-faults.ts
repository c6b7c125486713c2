// A fault of a queue gives one diagnostic, however many workloads and other queues meet it.
import { formatPath } from '../model/field';
import type { Finding } from '../model/finding';
import { describeObject } from '../model/manifest';
import { groupBy } from '../model/memoize';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { type Cause, isCause } from './cause';
import { cycleCauses } from './queue-health';
import { hasQueueSetUp, routeInto, routeThrough } from './route';

/** The rules whose fault shows in the queue alone, whatever else the cluster has. */
const SELF_EVIDENT = ['missing-namespace-selector', 'cohort-cycle'];

interface Meeting {
  readonly workload: Workload;
  readonly cause: Cause;
}

/** The causes that workloads met, and the faults of the queues that none of them uses. */
export function withQueueFaultsToldOnce(met: readonly Meeting[], scope: Scope): Cause[] {
  const faults = new Set(queueFaults(scope));
  const waiting = groupBy(
    met.filter(({ cause }) => faults.has(cause)),
    ({ cause }) => cause,
  );
  const told = [...groupBy(faults, identityOf).values()].flatMap((same) => {
    const workloads = new Set(same.flatMap((fault) => waiting.get(fault) ?? []).map(({ workload }) => workload));
    return toldOnce(same[0], [...workloads], scope);
  });
  return [...told, ...met.map(({ cause }) => cause).filter((cause) => !faults.has(cause))];
}

function queueFaults(scope: Scope): Cause[] {
  return [
    ...scope.all('LocalQueue').flatMap((queue) => routeThrough(queue, scope).obstacles),
    ...scope.all('ClusterQueue').flatMap((queue) => routeInto(queue, scope).obstacles),
    ...scope.all('Cohort').flatMap((cohort) => cycleCauses(cohort, scope)),
  ].filter(isCause);
}

function identityOf({ finding: { at, message } }: Cause): string {
  return JSON.stringify([at.manifest.reference, formatPath(at.path), message]);
}

function toldOnce({ rule, finding }: Cause, waiting: readonly Workload[], scope: Scope): Cause[] {
  const [first] = waiting.map(({ manifest }) => describeObject(manifest.reference)).sort();
  const noted = (note: string): Finding => ({ ...finding, notes: [...(finding.notes ?? []), note] });
  if (first !== undefined) {
    return [
      {
        rule,
        finding: noted(
          waiting.length > 1 ? `${first} and ${waiting.length - 1} more wait on it` : `${first} waits on it`,
        ),
      },
    ];
  }
  // A queue that is stopped and unused is as its owner wants it.
  if (rule === 'stopped-queue' || !(hasQueueSetUp(scope) || SELF_EVIDENT.includes(rule))) return [];
  return [{ rule, finding: { ...noted('no workload in view uses this queue'), unproven: true } }];
}
