import { declaredClusterOf } from '../kuberay/cluster';
import { upgradesIncrementally } from '../kuberay/features';
import { isOutOfView, placementOf } from '../kubernetes/placement';
import { demandsOf } from '../kubernetes/scheduler/demands';
import { upgradeContention } from '../kubernetes/scheduler/upgrade';
import { type Delta, isUnder } from './deltas';
import { suspension } from './ray';
import { altersHash, isWholeGroup, overwriteEffect } from './ray-groups';
import { type Judge, type Ruling, ruling, type Update, valueAt, workloadOf } from './update';

const ROOT = 'spec.rayClusterConfig';

const OUTSIDE_HASH = ruling(
  'never-applied',
  'KubeRay does not count this as a change, so it never reaches the running cluster',
  'it takes effect with the next change that starts a new cluster; until then, edit the RayCluster itself',
);
const NO_UPGRADES = ruling(
  'never-applied',
  'with `upgradeStrategy.type: None`, this never reaches the running cluster',
  'delete the RayCluster to get a new one, or use the strategy `NewCluster`',
);

export function rayServiceEffects(update: Update): Judge {
  const ofCluster = clusterEffects(update);
  return (delta) => {
    const suspended = suspension(delta, update);
    if (suspended) return suspended;
    if (isUnder(delta, ROOT)) return ofCluster(delta);
    if (isUnder(delta, 'spec.serveConfigV2'))
      return ruling('in-place', 'Serve updates its applications on the cluster');
    if (!isUnder(delta, 'spec.serveService')) return undefined;
    return ruling('never-applied', 'KubeRay updates the Serve Service only when traffic moves to a new cluster');
  };
}

function clusterEffects(update: Update): Judge {
  const { old, next, deltas } = update;
  const { target } = next.scope;
  const isIgnored = (delta: Delta): boolean => isUnder(delta, ROOT, 'suspend') && target.kuberayAtLeast('1.7');
  const hashed = deltas.filter((delta) => altersHash(delta, ROOT, target) && !isIgnored(delta));
  if (hashed.length === 0) return () => OUTSIDE_HASH;

  const oldGroups = declaredClusterOf(old.manifest)?.workers.length ?? 0;
  const isAppended = (delta: Delta): boolean => isWholeGroup(delta, ROOT) && Number(delta.path.at(-1)) >= oldGroups;
  if (hashed.every(isAppended))
    return (delta) => (isIgnored(delta) ? OUTSIDE_HASH : overwriteEffect(delta, ROOT, update));

  const effect = valueAt(next, 'spec.upgradeStrategy.type') === 'None' ? NO_UPGRADES : secondCluster(update);
  return () => effect;
}

function secondCluster(update: Update): Ruling {
  const cluster = declaredClusterOf(update.next.manifest);
  const message =
    cluster && upgradesIncrementally(cluster, update.next.scope.target)
      ? 'KubeRay starts a second cluster, and moves capacity and traffic to it in steps'
      : 'KubeRay starts a second cluster, moves traffic once its applications run, and then deletes the old one';
  const [room, ...notes] = roomForBoth(update);
  return { ...ruling('second-cluster', message, ...notes), room };
}

function roomForBoth({ old, next }: Update): [room: Ruling['room'], ...notes: string[]] {
  const [running, workload] = [old, next].map(workloadOf);
  const unknown = (why: string): ['unknown', string] => [
    'unknown',
    `whether there is room for both is not known: ${why}`,
  ];
  if (!running || !workload) return unknown('the object has an error');
  if (isOutOfView(workload, next.scope)) return unknown('its nodes are not in view');

  const stuck = 'the new pods stay Pending, and the old cluster goes on serving';
  const { verdict, unchecked } = placementOf(workload, next.scope);
  if (verdict === 'never')
    return ['never', 'there is no room even for the new cluster: `rayfit check` tells why', stuck];
  const kept = demandsOf(running, old.scope);
  const contention = upgradeContention(kept, workload, next.scope);
  if (contention && next.scope.target.partialInventory) return unknown(`on the nodes in view, ${contention.evidence}`);
  if (contention) return ['never', `there is no room for both: ${contention.evidence}`, stuck];
  if (verdict === 'unknown') return unknown(unchecked[0] ?? 'its nodes are not in view');

  const repels = [...kept, ...demandsOf(workload, next.scope)].some(
    ({ pod }) => pod.affinity?.podAntiAffinity?.requiredDuringSchedulingIgnoredDuringExecution?.length,
  );
  if (repels) return unknown('the pods of one cluster may keep those of the other off their nodes');
  return ['fits', 'there is room for both, if nothing else takes it'];
}
