// From the most decisive sign to the least: deletion, an end, a refusal, the queue, suspension, then the pods.
import type { Manifest } from '../model/manifest';
import { counted } from '../model/wording';
import { eventText, type Family } from './family';
import type { GroupStatus } from './model';
import { worstPod } from './pods';
import { isAdmitted, queueNameIn, queueReading } from './queue';
import {
  conditionOf,
  holds,
  isDeleting,
  isOutdated,
  reached,
  type Reading,
  stuck,
  textOf,
  valueOf,
  waiting,
  withDetail,
} from './reading';
import { failedValidation } from './validation';

export function readState(
  family: Family,
  groups: readonly GroupStatus[],
  isInvalid: (manifest: Manifest) => boolean,
): Reading {
  const { manifest } = family;
  if (isDeleting(manifest)) return stuck('deleting', 'it is being deleted');
  const decided = ending(manifest) ?? failedValidation(family, isInvalid) ?? queueing(family) ?? suspension(family);
  if (decided) return decided;
  if (manifest.type === 'RayCronJob') {
    const last = textOf(manifest.root, 'status.lastScheduleTime');
    return reached('scheduled', last === '' ? 'it has not run yet' : `its last run was due at ${last}`);
  }
  if (manifest.type === 'RayJob') return jobState(family, groups);
  return manifest.type === 'RayService' ? serviceState(family, groups) : clusterState(family, groups);
}

function ending(manifest: Manifest): Reading | undefined {
  const status = manifest.root.at('status');
  const [stage, result] = [textOf(status, 'jobDeploymentStatus'), textOf(status, 'jobStatus')];
  if (stage === 'Complete' && result !== 'FAILED' && result !== 'STOPPED')
    return reached('complete', 'the job has succeeded');
  if (stage === 'Complete' || stage === 'Failed') {
    return stuck(
      'failed',
      withDetail(`the job has ended (${textOf(status, 'reason') || result || stage})`, textOf(status, 'message')),
    );
  }
  const ready = conditionOf(manifest, 'Ready');
  if (textOf(ready, 'reason') !== 'InitializingTimeout') return undefined;
  return stuck('failed', withDetail('it did not start in time', textOf(ready, 'message')));
}

function queueing(family: Family): Reading | undefined {
  const { manifest, workloads } = family;
  if (isAdmitted(family)) return undefined;
  const queue = queueNameIn(manifest);
  const isHeld = ['spec.suspend', 'spec.rayClusterConfig.suspend'].some(
    (path) => valueOf(manifest.root, path) === true,
  );
  const hasNone = queue !== '' && isHeld && workloads.length === 0 && manifest.type !== 'RayCronJob';
  return hasNone
    ? waiting('queued', `it waits in the queue \`${queue}\`, with no Workload in view`)
    : queueReading(workloads);
}

function suspension(family: Family): Reading | undefined {
  const { manifest, pods } = family;
  const asked = valueOf(manifest.root, 'spec.suspend');
  const stage = textOf(manifest.root, 'status.jobDeploymentStatus');
  const has = (state: string): boolean =>
    stage === state || holds(manifest, state) || holds(manifest, `RayCluster${state}`);
  const isOver = has('Suspended') || textOf(manifest.root, 'status.state') === 'suspended';
  if (has('Suspending') || (asked === true && pods.length > 0 && !isAdmitted(family))) {
    return waiting('suspending', `its pods are being deleted: ${pods.length} left`);
  }
  if (asked === true && !isAdmitted(family)) return stuck('suspended', 'it has no pods, as `suspend: true` asks');
  if (asked === undefined && holds(manifest, 'RayClusterSuspended')) {
    return stuck('suspended', 'removing `suspend` does not resume a cluster', 'write `suspend: false`');
  }
  if (asked === true) return waiting('creating', 'Kueue has admitted it');
  return isOver && pods.length === 0 ? waiting('suspended', 'it is about to resume') : undefined;
}

/** What keeps the operator from making a pod, a Service or a cluster. */
function creating({ manifest, clusters, eventsOf }: Family, message: string): Reading {
  const refusals = clusters.filter((cluster) => holds(cluster, 'ReplicaFailure'));
  const [refusal] = refusals.map((cluster) => textOf(conditionOf(cluster, 'ReplicaFailure'), 'message'));
  const event = [manifest, ...clusters]
    .flatMap(eventsOf)
    .findLast((each) => /^FailedToCreate|NotFound$/.test(textOf(each, 'reason')));
  // A full quota may empty, but a pod that is invalid stays so.
  const reading = refusal?.includes(' is invalid: ') ? stuck : waiting;
  return reading('creating', message, refusal ?? eventText(event));
}

function missingPods(family: Family, groups: readonly GroupStatus[]): Reading | undefined {
  if (family.clusters.length === 0) return creating(family, 'its cluster does not exist yet');
  const missing = groups.reduce((sum, { desired, created }) => sum + Math.max(0, desired - created), 0);
  return missing > 0 ? creating(family, `the operator has yet to create ${counted(missing, 'pod')}`) : undefined;
}

/** Under MultiKueue the pods are on another cluster, and only the status comes back. */
function isReadyElsewhere({ manifest, pods }: Family): boolean {
  const isReady = holds(manifest, 'Ready') || holds(manifest, 'HeadPodReady');
  return pods.length === 0 && isReady && (manifest.type === 'RayService' || holds(manifest, 'RayClusterProvisioned'));
}

/** A pod that is on its way says less than one that cannot be made. */
function podsState(family: Family, groups: readonly GroupStatus[], pods = family.pods): Reading | undefined {
  if (isReadyElsewhere(family)) return undefined;
  const [worst, missing] = [worstPod(family, pods), missingPods(family, groups)];
  const isRoutine =
    worst === undefined || worst.state === 'running' || (worst.state === 'pods-pending' && missing?.notes.length);
  return isRoutine ? (missing ?? worst) : worst;
}

function clusterState(family: Family, groups: readonly GroupStatus[]): Reading {
  return podsState(family, groups) ?? reached('ready', 'every pod is ready');
}

function jobState(family: Family, groups: readonly GroupStatus[]): Reading {
  const stage = textOf(family.manifest.root, 'status.jobDeploymentStatus');
  // The Job replaces a submitter that has failed.
  const pods = family.pods.filter(
    (pod) => pod.label('ray.io/cluster') || textOf(pod.root, 'status.phase') !== 'Failed',
  );
  if (stage === 'Retrying') return waiting('creating', 'the job has failed, and starts again on a new cluster');
  if (stage === 'Waiting') return reached('ready', 'the cluster waits for you to submit a job and set `spec.jobId`');
  if (stage !== 'Running') return podsState(family, groups, pods) ?? waiting('creating', 'the job is being submitted');

  const worst = worstPod(family, pods);
  const result = textOf(family.manifest.root, 'status.jobStatus');
  if (worst === undefined || worst.state === 'running')
    return waiting('running', `the job is ${result.toLowerCase() || 'being submitted'}`);
  // A job that has started may finish without that pod.
  return result === 'RUNNING' ? { ...worst, outlook: 'waiting' } : worst;
}

function serviceState(family: Family, groups: readonly GroupStatus[]): Reading {
  const { manifest } = family;
  const pods = podsState(family, groups);
  // A worker is ready only while a Serve proxy runs on it.
  if (pods && pods.state !== 'running') return pods;
  const status = manifest.root.at('status');
  const applications = ['pendingServiceStatus', 'activeServiceStatus']
    .map((key) => status.at(key, 'applicationStatuses'))
    .flatMap((all) => Object.keys(all.value ?? {}).map((name) => ({ name, at: all.at(name) })));
  const notes = applications
    .filter(({ at }) => textOf(at, 'status') !== 'RUNNING')
    .map(({ name, at }) => withDetail(`application \`${name}\` is ${textOf(at, 'status')}`, textOf(at, 'message')));

  if (applications.some(({ at }) => textOf(at, 'status') === 'DEPLOY_FAILED')) {
    return (isOutdated(status, manifest) ? waiting : stuck)('failed', 'Serve cannot deploy an application', ...notes);
  }
  if (holds(manifest, 'UpgradeInProgress')) return waiting('upgrading', 'a new cluster is taking over', ...notes);
  return holds(manifest, 'Ready')
    ? reached('ready', 'it is serving', ...notes)
    : waiting('running', 'its pods run, and its applications are not ready', ...notes);
}
