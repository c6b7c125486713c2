import type { Admission } from '../model/admission';
import type { Finding } from '../model/finding';
import { entryOf } from '../model/labels';
import { groupBy, memoize } from '../model/memoize';
import { isUnresolved } from '../model/unresolved';
import type { Workload } from '../model/workload';
import { workloadsOf } from '../readers';
import type { Scope } from '../scope';
import { assignmentOf, flavorLabelConflicts, type Grant, grantsOf, templateClashes } from './assignments';
import { type Cause, isCause, isDoubt, type Obstacle, softened, unresolvedDoubt } from './cause';
import type { ActiveQueue } from './cluster-queue';
import { admitCopies } from './copies';
import { type Demand, demandsOf } from './demand';
import type { Usage } from './flavor-pass';
import { orderObstacles } from './orders';
import { priorityObstacles, requestObstacles } from './prerequisites';
import {
  ADMISSION_GATES_ANNOTATION,
  EXEMPT_NAMESPACES,
  isElastic,
  jobTemplatesOf,
  kueueAnnotation,
  managedOwnerOf,
  prebuiltWorkloadOf,
  QUEUE_LABEL,
  queueNameOf,
} from './queue-name';
import { withQueueFaultsToldOnce } from './queue-faults';
import { explainRefusal } from './refusal';
import { defersPlacement } from './retries';
import { hasQueueSetUp, missingLocalQueue, routeThrough } from './route';

/** What an admitted workload asks of its queue, and what it holds there when it is alone. */
export interface Reservation {
  readonly queue: ActiveQueue;
  readonly demands: readonly Demand[];
  readonly usage: Usage;
}

interface Judgement {
  readonly admission: Admission;
  readonly causes: readonly Cause[];
  readonly reservation?: Reservation;
}

/** What Kueue does with a workload on an otherwise empty cluster. */
export function admissionOf(workload: Workload, scope: Scope): Admission {
  return judge(workload, scope).admission;
}

export function reservationOf(workload: Workload, scope: Scope): Reservation | undefined {
  return judge(workload, scope).reservation;
}

/** The findings of one rule about admission. A fault of a queue is told once, and is unproven if nothing waits on it. */
export function admissionFindings(scope: Scope, ruleId: string): Finding[] {
  return (causesByRule(scope).get(ruleId) ?? []).map(({ finding }) => finding);
}

const causesByRule = memoize((scope: Scope): ReadonlyMap<string, readonly Cause[]> => {
  const met = workloadsOf(scope).flatMap((workload) =>
    judge(workload, scope).causes.map((cause) => ({ workload, cause })),
  );
  return groupBy(withQueueFaultsToldOnce(met, scope), ({ rule }) => rule);
});

const judge = memoize((workload: Workload, scope: Scope): Judgement => {
  const name = queueNameOf(workload, scope);
  if (name === undefined) return { admission: withoutQueue(workload), causes: [] };
  const reason = reasonNotToJudge(workload, name, scope);
  if (reason !== undefined) return { admission: { status: 'unknown', reason }, causes: [] };

  const localQueue = scope.find('LocalQueue', name, workload.manifest.namespace);
  const route = localQueue
    ? routeThrough(localQueue, scope)
    : { obstacles: [missingLocalQueue(workload, name, scope)] };
  // Where the queue is not in view, neither need its priority classes be.
  if (!route.queue && route.obstacles.some(isDoubt)) return stopped(route.obstacles);
  const obstacles = [...route.obstacles, ...priorityObstacles(workload, scope)];
  return route.queue ? judgeIn(route.queue, name, workload, obstacles, scope) : stopped(obstacles);
});

/** Kueue still takes the Jobs or pods of a template that names a queue, and may add a flavor's labels and tolerations. */
function withoutQueue({ manifest, podSets }: Workload): Admission {
  if (EXEMPT_NAMESPACES.includes(manifest.namespace)) return { status: 'unqueued' };
  if (jobTemplatesOf(manifest).some(({ value }) => entryOf(value?.labels, QUEUE_LABEL))) {
    return { status: 'unknown', reason: 'its Jobs name a queue themselves, and are queued one by one' };
  }
  const labelled = podSets.find(({ template }) => entryOf(template.value.metadata?.labels, QUEUE_LABEL));
  if (labelled === undefined) return { status: 'unqueued' };
  return {
    status: 'unknown',
    reason: `the pods of \`${labelled.name}\` name a queue themselves, and are queued one by one`,
  };
}

function reasonNotToJudge(workload: Workload, queueName: string, scope: Scope): string | undefined {
  if (!hasQueueSetUp(scope)) return `the queue \`${queueName}\` is not in view`;
  const owner = managedOwnerOf(workload.manifest);
  if (owner) return `Kueue admits it as part of its ${owner}`;
  if (prebuiltWorkloadOf(workload).value) return 'Kueue admits a Workload that was built for it beforehand';
  return workload.queueing?.podSets.length ? undefined : 'the pod sets that Kueue would count are not known';
}

function judgeIn(
  queue: ActiveQueue,
  localQueue: string,
  workload: Workload,
  earlier: readonly Obstacle[],
  scope: Scope,
): Judgement {
  const demands = demandsOf(workload, queue, scope);
  const unmet = requestObstacles(demands, workload, queue, scope);
  if (unmet.length > 0) return stopped([...earlier, ...forNoCopies(workload, unmet)]);

  const byOrder = orderObstacles(workload, demands, queue, scope);
  if (byOrder.length > 0) return stopped([...earlier, ...byOrder]);

  const run = admitCopies(workload, demands, queue, scope);
  if (run.stop) {
    const { attempt, setting } = run.stop;
    const own = attempt.status === 'refused' ? explainRefusal(attempt, workload, run.admitted, setting) : [attempt];
    return stopped([...earlier, ...forNoCopies(workload, own)]);
  }

  const grants = grantsOf(run);
  const elastic = isElastic(workload, scope);
  const clashes = demands.flatMap(({ podSet }) => templateClashes(podSet, localQueue, queue.manifest.name, elastic));
  const obstacles = [...earlier, ...clashes, ...grants.flatMap(flavorLabelConflicts)];
  if (obstacles.some(isProven)) return stopped(obstacles);

  const doubts = [...obstacles.filter(isDoubt), ...(queue.quotaDoubt ? [queue.quotaDoubt] : [])];
  const causes = obstacles.filter(isCause);
  const admission: Admission = {
    status: 'admitted',
    localQueue,
    clusterQueue: queue.manifest.name,
    assignments: grants.map((grant) => assignmentOf(grant, workload, queue, run.usage)),
    unchecked: [
      ...doubts.map(({ reason }) => reason),
      ...causes.map(({ finding }) => finding.message),
      ...run.unchecked,
      ...pendingSteps(workload, grants),
    ],
    nodesOutOfView: grants.some(({ flavors }) => flavors.some(defersPlacement)),
  };
  return { admission, causes, reservation: { queue, demands, usage: run.usage } };
}

/** With no copies there is nothing to refuse yet. */
function forNoCopies({ copies }: Workload, obstacles: readonly Obstacle[]): readonly Obstacle[] {
  return copies > 0 ? obstacles : obstacles.map(softened);
}

/** What else must happen, outside these manifests, before the workload starts. */
function pendingSteps(workload: Workload, grants: readonly Grant[]): string[] {
  const checks = new Set(
    grants.flatMap(({ flavors }) => flavors.flatMap((flavor) => flavor.checks.map(({ name }) => name))),
  );
  const gates = kueueAnnotation(workload, ADMISSION_GATES_ANNOTATION).value?.trim();
  return [
    ...[...checks].map((name) => `the admission check \`${name}\` must pass`),
    ...(gates ? [`it waits until \`${ADMISSION_GATES_ANNOTATION}\` is removed`] : []),
    ...(grants.some(({ demand }) => demand.pod.resourceClaims?.length)
      ? ["quota for resource claims depends on Kueue's configuration"]
      : []),
  ];
}

function isProven(obstacle: Obstacle): boolean {
  if (!isCause(obstacle)) return false;
  const { at, message, notes = [], unproven } = obstacle.finding;
  return (
    !unproven &&
    ![at.value, message, ...notes.map((note) => (typeof note === 'string' ? note : note.text))].some(isUnresolved)
  );
}

function stopped(obstacles: readonly Obstacle[]): Judgement {
  const causes = obstacles.filter(isCause);
  if (causes.some(isProven)) return { admission: { status: 'never' }, causes };
  const reason = obstacles.find(isDoubt)?.reason ?? causes.find(({ finding }) => finding.unproven)?.finding.message;
  return { admission: { status: 'unknown', reason: reason ?? unresolvedDoubt('its admission').reason }, causes };
}
