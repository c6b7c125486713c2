// What Kueue's webhooks refuse in an update, and what makes it queue a workload again.
import { builtinDefinition } from '../kubernetes/schema/builtin-definitions';
import {
  ADMISSION_GATES_ANNOTATION,
  ELASTIC_ANNOTATION,
  isElastic,
  MAX_EXEC_TIME_LABEL,
  PREBUILT_WORKLOAD_KEY,
  PRIORITY_CLASS_LABEL,
  QUEUE_LABEL,
  queueNameOf,
} from '../kueue/queue-name';
import type { QueuedPodSet } from '../model/workload';
import { type Delta, deltasOf, isUnder } from './deltas';
import { type Judge, type Ruling, ruling, type Side, type Update, valueAt, workloadOf } from './update';

const MIN_PARALLELISM_ANNOTATION = 'kueue.x-k8s.io/job-min-parallelism';
/** Kueue gates the pods of these kinds, and suspends the others whole. */
const GATED_KINDS = ['Pod', 'Deployment', 'StatefulSet', 'LeaderWorkerSet'] as const;
/** The parts of a pod by which Kueue tells the members of a group apart. */
const POD_SHAPE =
  /[tT]emplate\.spec\.(?:(?:initC|c)ontainers\[\](?:$|\.ports|\.resources\.requests)|(?:nodeSelector|affinity|tolerations|runtimeClassName|priority|topologySpreadConstraints|overhead|resourceClaims|resources\.requests)\b)/;
/** What Kueue writes into the pod templates on admission, and puts back from its Workload when it stops them. */
const RESTORED =
  /[tT]emplate\.(?:metadata\.(?:labels|annotations)|spec\.(?:nodeSelector|tolerations|schedulingGates))\b/;

function queueOf(side: Side): string | undefined {
  const workload = workloadOf(side);
  return workload && !side.manifest.is('CronJob', 'RayCronJob') ? queueNameOf(workload, side.scope) : undefined;
}

export function isQueued({ old, next }: Update): boolean {
  return (queueOf(old) ?? queueOf(next)) !== undefined;
}

function suspendPath({ manifest }: Side): string {
  if (manifest.is('RayService')) return 'spec.rayClusterConfig.suspend';
  return manifest.is('PyTorchJob', 'TFJob', 'XGBoostJob', 'JAXJob') ? 'spec.runPolicy.suspend' : 'spec.suspend';
}

/** An apply writes `suspend: true` whenever the file has it, whatever Kueue has set since. */
function isStopped({ old, next }: Update): boolean {
  if (next.manifest.is(...GATED_KINDS)) return valueAt(old, 'spec.replicas') === 0;
  return valueAt(next, suspendPath(next)) === true;
}

function keyOf({ path }: Delta): unknown {
  return path.length === 3 && path[0] === 'metadata' ? path[2] : undefined;
}

export function kueueRefusals(update: Update): Judge {
  if (!isQueued(update)) return () => undefined;
  return (delta) => {
    const reason = refusedMetadata(delta, update) ?? refusedSpec(delta, update);
    const help = 'put the field back, or delete the object and create it again';
    return reason === undefined ? undefined : ruling('refused', `Kueue holds ${reason}`, help);
  };
}

function refusedMetadata(delta: Delta, update: Update): string | undefined {
  const { before, after } = delta;
  const whileRunning = (what: string): string | undefined =>
    isStopped(update) ? undefined : `${what} immutable while the workload runs`;
  switch (keyOf(delta)) {
    case QUEUE_LABEL:
      if (after === undefined && (queueOf(update.next) !== undefined || update.next.manifest.is(...GATED_KINDS))) {
        return 'the queue label immutable here: it cannot be removed';
      }
      return after === queueOf(update.old) ? undefined : whileRunning('the queue name');
    case PRIORITY_CLASS_LABEL:
      if (after === undefined) return 'the priority class label immutable once set: only its value can change';
      return before === undefined ? whileRunning('the lack of a priority class') : undefined;
    case MAX_EXEC_TIME_LABEL:
      return update.next.manifest.is(...GATED_KINDS) ? undefined : whileRunning('the execution time limit');
    case PREBUILT_WORKLOAD_KEY:
      return whileRunning('the prebuilt Workload');
    case ELASTIC_ANNOTATION:
      return (before === 'true') === (after === 'true') ? undefined : 'the choice of an elastic job immutable';
    case ADMISSION_GATES_ANNOTATION:
      return gatesOf(after).every((gate) => gatesOf(before).includes(gate))
        ? undefined
        : 'admission gates immutable: they can only be removed';
    case 'kueue.x-k8s.io/pod-group-name':
      return before === undefined ? undefined : "a pod's group immutable";
    default:
      return undefined;
  }
}

function gatesOf(value: unknown): string[] {
  return typeof value === 'string' ? (value.match(/[^\s,]+/g) ?? []) : [];
}

function refusedSpec(delta: Delta, { old, next }: Update): string | undefined {
  const { shape, before, after } = delta;
  if (next.manifest.is('Job') && shape === 'spec.parallelism' && old.manifest.annotation(MIN_PARALLELISM_ANNOTATION)) {
    return 'the parallelism of a running Job with a minimum immutable';
  }
  if (!next.manifest.is('LeaderWorkerSet', 'StatefulSet')) return undefined;
  if (POD_SHAPE.test(shape)) return 'the requests, ports and placement of these pods immutable';
  if (shape === 'spec.leaderWorkerTemplate.size') return 'the size of a group immutable';
  const isResized = next.manifest.is('StatefulSet') && shape === 'spec.replicas' && before !== 0 && after !== 0;
  return isResized ? 'the replicas of a StatefulSet immutable, except to and from zero' : undefined;
}

export function kueueEffects(update: Update): Judge {
  const { old, next } = update;
  if (!isQueued(update) || next.manifest.is(...GATED_KINDS)) return () => undefined;
  const [was = [], is = []] = [old, next].map((side) => workloadOf(side)?.queueing?.podSets);
  const isRequeued = outgrowsWorkload(was, is, next);
  const moves = update.deltas.some((delta) => keyOf(delta) === QUEUE_LABEL && delta.after !== queueOf(old));

  return (delta) => {
    if (keyOf(delta) === QUEUE_LABEL && moves && delta.after !== undefined) return MOVED;
    if (delta.shape === suspendPath(next) && !moves && queueOf(next) !== undefined) {
      return delta.after === true && !next.manifest.is('RayService') ? BOUNCED : OWNS_SUSPEND;
    }
    // KubeRay does not stop the cluster of a RayService for Kueue, so the service's own rules apply as well.
    if (!isRequeued || !isUnder(delta, 'spec') || next.manifest.is('RayService')) return undefined;
    return RESTORED.test(delta.shape) && was.length === is.length ? UNDONE : REQUEUED;
  };
}

/** The ruling on a RayService whose Workload no longer matches it. */
export function serviceRequeue({ old, next }: Update): Ruling | undefined {
  const [was = [], is = []] = [old, next].map((side) => workloadOf(side)?.queueing?.podSets);
  if (!next.manifest.is('RayService') || !queueOf(old) || !outgrowsWorkload(was, is, next)) return undefined;
  return ruling(
    'requeues',
    'Kueue replaces the Workload, which must be admitted again',
    'the old cluster is not stopped',
  );
}

const MOVED = ruling(
  'requeues',
  'the workload moves to another queue',
  'a workload that was admitted already keeps its quota in the old queue until it is next stopped',
);
const REQUEUED = ruling(
  'requeues',
  'Kueue stops the workload, which loses every pod and waits for quota again',
  'a job starts again from its beginning, unless it has finished',
);
const UNDONE = ruling(
  'never-applied',
  'Kueue puts the old labels, selectors and tolerations back as it stops the workload',
  'make this change by deleting the object and creating it again',
);
const HOW_TO_STOP = 'to stop a queued workload, set `spec.active: false` on its Workload';
const OWNS_SUSPEND = ruling('never-applied', 'Kueue owns `suspend`, and sets it according to admission', HOW_TO_STOP);
const BOUNCED = ruling('recreates-pods', 'Kueue resumes it at once, but its pods may be deleted first', HOW_TO_STOP);

/** Whether the Workload that Kueue admitted stops matching. An elastic one follows any change but that of its sets. */
function outgrowsWorkload(was: readonly QueuedPodSet[], is: readonly QueuedPodSet[], next: Side): boolean {
  const workload = workloadOf(next);
  if (!workload || was.length === 0) return false;
  if (was.length !== is.length) return true;
  if (isElastic(workload, next.scope)) return is.some(({ name }) => !was.some((other) => other.name === name));
  return is.some((podSet, index) => {
    const other = was[index];
    return podSet.count !== other?.count || podSet.minCount !== other.minCount || differInContainers(other, podSet);
  });
}

function differInContainers(...podSets: [QueuedPodSet, QueuedPodSet]): boolean {
  const [before, after] = podSets.map(({ template: { value } }) => ({
    containers: value.spec?.containers,
    initContainers: value.spec?.initContainers,
  }));
  return deltasOf(before, after, builtinDefinition('PodSpec')).some(({ only }) => only !== 'spelling');
}
