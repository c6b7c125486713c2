// How KubeRay meets an update of a RayCluster, a RayJob or a RayCronJob.
import { type Delta, isUnder } from './deltas';
import { isQueued } from './kueue';
import { altersHash, overwriteEffect, serviceEffect } from './ray-groups';
import { type Judge, type Ruling, ruling, type Update, valueAt } from './update';

const ON_RESUME = ruling('future-pods', 'it is suspended, so this takes effect when it resumes');
const LEFT_SUSPENDED = ruling(
  'left-suspended',
  'the cluster stays suspended: KubeRay resumes it only on an explicit `suspend: false`',
  'write `suspend: false` in place of removing the field',
);

/** The effect of a field of the spec when the object is, or was, switched off. */
export function suspension(delta: Delta, { old, next }: Update): Ruling | undefined {
  const [was, is] = [old, next].map((side) => valueAt(side, 'spec.suspend') === true);
  if (!isUnder(delta, 'spec') || !(was || is)) return undefined;
  const isStuck = next.manifest.is('RayCluster') && valueAt(next, 'spec.suspend') === undefined;
  if (!is && !isStuck) return ruling('resumes', 'it resumes with new pods, made from the new spec');
  if (delta.shape !== 'spec.suspend') return ON_RESUME;
  return isStuck ? LEFT_SUSPENDED : ruling('suspends', 'every pod is deleted, and the work on them is lost');
}

/** In a queue, `suspend` in a file says nothing of whether the workload runs. */
function ownSuspension(update: Update): Judge {
  return isQueued(update) ? () => undefined : (delta) => suspension(delta, update);
}

export function rayClusterEffects(update: Update): Judge {
  const { next, deltas } = update;
  const suspended = ownSuspension(update);
  const isHashed = (delta: Delta): boolean => altersHash(delta, 'spec', next.scope.target);
  const recreates = valueAt(next, 'spec.upgradeStrategy.type') === 'Recreate' && deltas.some(isHashed);
  return (delta) => {
    if (/^metadata\.annotations\["ray\.io\//.test(delta.shape)) return overwriteEffect(delta, 'spec', update);
    if (!isUnder(delta, 'spec')) return undefined;
    if (!recreates) return serviceEffect(delta, 'spec') ?? suspended(delta) ?? overwriteEffect(delta, 'spec', update);
    const note = 'running work is lost, and so is the state of the cluster unless it is fault tolerant';
    return (
      suspended(delta) ??
      ruling('recreates-pods', 'KubeRay deletes every pod at once, the head too, and makes new ones', note)
    );
  };
}

/** The fields that the operator reads again for as long as a job lasts. */
const LIVE_JOB_FIELDS = [
  ...['activeDeadlineSeconds', 'preRunningDeadlineSeconds', 'backoffLimit', 'suspend'],
  ...['shutdownAfterJobFinishes', 'ttlSecondsAfterFinished', 'deletionStrategy'],
];

export function rayJobEffects(update: Update): Judge {
  const suspended = ownSuspension(update);
  const isInteractive = valueAt(update.next, 'spec.submissionMode') === 'InteractiveMode';
  const live = isInteractive ? [...LIVE_JOB_FIELDS, 'jobId'] : LIVE_JOB_FIELDS;
  return (delta) => {
    if (!isUnder(delta, 'spec')) return undefined;
    const own = isUnder(delta, 'spec', ...live)
      ? ruling('in-place', 'the operator reads this for as long as the job lasts')
      : ruling(
          'never-applied',
          'a RayJob that has started keeps its cluster and its command, so this never reaches them',
          'a new run needs a new RayJob: delete this one, or give it a new name',
        );
    return suspended(delta) ?? own;
  };
}

export function cronEffects(): Judge {
  return (delta) =>
    isUnder(delta, 'spec.jobTemplate')
      ? ruling('future-pods', 'runs that have started stay as they are: only later runs get this')
      : undefined;
}
