// What KubeRay does when the spec of a running RayCluster is overwritten and its pods are kept.
import { declaredClusterOf, type RayWorkerGroup } from '../kuberay/cluster';
import { counted } from '../model/wording';
import type { Target } from '../options';
import { type Delta, isUnder, nameOfItem } from './deltas';
import { type Ruling, ruling, type Side, type Update } from './update';

const SIZE_FIELDS = ['replicas', 'minReplicas', 'maxReplicas', 'scaleStrategy'];

/** Whether a change within the cluster spec at `root` alters the hash by which the operator notices an upgrade. */
export function altersHash(delta: Delta, root: string, target: Target): boolean {
  const groups = [`${root}.headGroupSpec`, `${root}.workerGroupSpecs[]`];
  const isSteering = groups.some((group) => isUnder(delta, `${group}.template.spec`, 'tolerations', 'schedulingGates'));
  if (isSteering) return !target.kuberayAtLeast('1.5.2');
  const isExempt =
    isUnder(delta, `${root}.workerGroupSpecs[]`, ...SIZE_FIELDS) || isUnder(delta, root, 'upgradeStrategy');
  return isUnder(delta, root) && !isExempt;
}

export function isWholeGroup({ shape }: Delta, root: string): boolean {
  return shape === `${root}.workerGroupSpecs[]`;
}

const FUTURE_PODS = ruling(
  'future-pods',
  'running pods stay as they are: only pods that are created later get this',
  'delete the pods, or suspend and resume the cluster, to replace them',
);

export function overwriteEffect(delta: Delta, root: string, update: Update): Ruling {
  const group = `${root}.workerGroupSpecs[]`;
  if (isWholeGroup(delta, root)) return membershipEffect(delta, update);
  if (isUnder(delta, group, ...SIZE_FIELDS, 'numOfHosts', 'suspend')) return scalingEffect(delta, root, update);
  if (
    isUnder(delta, group, 'idleTimeoutSeconds', 'priority') ||
    isUnder(delta, `${root}.autoscalerOptions`, 'idleTimeoutSeconds', 'upscalingMode')
  ) {
    return ruling('in-place', 'the autoscaler reads this as it runs');
  }
  if (delta.shape === `${root}.workerGroupSpecs`) return ruling('in-place', 'the groups keep their pods');
  if (isUnder(delta, root, 'upgradeStrategy')) {
    const note = 'under `Recreate`, pods that are already older than the spec are replaced at once';
    return ruling('in-place', 'it decides how later changes are made', note);
  }
  if (
    isUnder(
      delta,
      root,
      'suspend',
      'managedBy',
      'networkPolicy',
      'headGroupSpec.enableIngress',
      'headGroupSpec.ingressOptions',
    )
  ) {
    return ruling('in-place', 'the operator applies this without touching a pod');
  }
  return serviceEffect(delta, root) ?? FUTURE_PODS;
}

export function serviceEffect(delta: Delta, root: string): Ruling | undefined {
  if (!isUnder(delta, root, 'headServiceAnnotations', 'headGroupSpec.headService', 'headGroupSpec.serviceType')) {
    return undefined;
  }
  return ruling('never-applied', 'KubeRay never updates the head Service', 'delete the Service, and it is made anew');
}

function groupNamed({ manifest }: Side, name: string | undefined): RayWorkerGroup | undefined {
  return declaredClusterOf(manifest)?.workers.find((group) => group.name === name);
}

function membershipEffect({ before, after }: Delta, { old, next }: Update): Ruling {
  const name = nameOfItem(before ?? after);
  const added = groupNamed(next, name);
  if (added) return ruling('in-place', `the new group \`${name}\` starts with ${counted(added.count, 'pod')}`);
  const { count = 0, maxCount = 0 } = groupNamed(old, name) ?? {};
  if (count === 0 && maxCount === 0) return ruling('in-place', `group \`${name}\` is removed, and has no pods`);
  const selector = `ray.io/cluster=${old.manifest.name},ray.io/group=${name}`;
  return ruling(
    'orphans-pods',
    `the pods of group \`${name}\` are left running, and nothing manages them`,
    `scale the group to zero first, or delete the pods with the labels \`${selector}\` afterwards`,
  );
}

function scalingEffect(delta: Delta, root: string, { old, next }: Update): Ruling {
  const cluster = declaredClusterOf(next.manifest);
  const group = cluster?.workers[Number(delta.path[root.split('.').length + 1])];
  const [from = 0, to = 0] = [groupNamed(old, group?.name)?.count, group?.count];
  const subject = `group \`${group?.name}\``;
  const resize =
    from === to ? `${subject} stays at ${counted(to, 'pod')}` : `${subject} goes from ${from} to ${counted(to, 'pod')}`;
  if (!cluster?.autoscaling) {
    return ruling('in-place', resize, ...(to < from ? ['KubeRay picks the pods to delete, busy or not'] : []));
  }
  if (delta.path.at(-1) === 'replicas' && to < from) {
    const note = 'lower `maxReplicas` to make the autoscaler remove pods';
    return ruling('never-applied', `with autoscaling, lowering \`replicas\` deletes no pod of ${subject}`, note);
  }
  return ruling('in-place', `the autoscaler sizes ${subject} within the new bounds`);
}
