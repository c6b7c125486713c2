// The effects of updates to everything but the Ray kinds.
import type { Kind } from '../model/kinds';
import { type Delta, isUnder } from './deltas';
import { isBuiltIn } from './immutable';
import { type Judge, type Ruling, ruling, type Update, valueAt } from './update';

const FOR_LATER_PODS = ruling('future-pods', 'running pods stay as they are: only later pods meet this');
const FOR_LATER_ADMISSIONS = ruling(
  'future-pods',
  'admitted workloads stay as they are: only later admissions meet this',
);
const QUOTA = ruling('in-place', 'it applies to admissions from now on, and admitted workloads keep running');

const BY_KIND = new Map<Kind | undefined, Ruling>([
  ['ClusterQueue', QUOTA],
  ['LocalQueue', QUOTA],
  ['Cohort', QUOTA],
  ['ResourceFlavor', FOR_LATER_ADMISSIONS],
  ['LimitRange', FOR_LATER_PODS],
  ['ResourceQuota', FOR_LATER_PODS],
  ['RuntimeClass', FOR_LATER_PODS],
  ['TrainingRuntime', FOR_LATER_PODS],
  ['ClusterTrainingRuntime', FOR_LATER_PODS],
]);

export function neighbourEffects(update: Update): Judge {
  const { manifest } = update.next;
  return (delta) => {
    if (isUnder(delta, 'metadata') || delta.shape === 'apiVersion') return undefined;
    if (manifest.is('ClusterQueue', 'LocalQueue') && delta.after === 'HoldAndDrain') {
      return ruling('requeues', 'Kueue stops every workload of the queue, and admits none');
    }
    if (manifest.is('KarpenterNodePool') && isUnder(delta, 'spec.template')) {
      return ruling('rolls-pods', 'Karpenter replaces the nodes that no longer match, and evicts their pods');
    }
    return BY_KIND.get(manifest.type) ?? podEffect(delta, update) ?? unreadEffect(update);
  };
}

function podEffect(delta: Delta, { next }: Update): Ruling | undefined {
  const { manifest } = next;
  if (/^spec\.(?:runPolicy\.)?suspend$/.test(delta.shape) && !manifest.is('CronJob') && manifest.type) {
    if (delta.after === true) return ruling('suspends', 'its running pods are deleted');
    return delta.before === true ? ruling('resumes', 'it resumes with new pods') : undefined;
  }
  if (manifest.is('Deployment', 'StatefulSet', 'DaemonSet', 'LeaderWorkerSet')) {
    return isUnder(delta, 'spec', 'template', 'leaderWorkerTemplate', 'networkConfig') ? rollout(next) : undefined;
  }
  if (manifest.is('Pod') && delta.path.at(-1) === 'image') return ruling('in-place', 'the container is restarted');
  return manifest.type && /\.template\./.test(delta.shape) ? FOR_LATER_PODS : undefined;
}

function rollout(side: Update['next']): Ruling {
  const strategy = valueAt(side, 'spec.strategy.type') ?? valueAt(side, 'spec.updateStrategy.type');
  if (strategy === 'OnDelete' || valueAt(side, 'spec.paused') === true) return FOR_LATER_PODS;
  return strategy === 'Recreate'
    ? ruling('recreates-pods', 'every pod is deleted before new ones are made')
    : ruling('rolls-pods', 'the pods are replaced a few at a time');
}

function unreadEffect({ next: { manifest } }: Update): Ruling | undefined {
  if (manifest.type !== undefined) return undefined;
  if (!isBuiltIn(manifest.apiVersion))
    return ruling('unknown', 'rayfit does not know what this kind does on an update');
  if (manifest.kind !== 'ConfigMap' && manifest.kind !== 'Secret') return undefined;
  return ruling('in-place', 'mounted files follow, but a running container keeps its environment');
}
