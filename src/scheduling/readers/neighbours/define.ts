import type { Field } from '../../model/field';
import { type Bodies, type Kind, modelledKind } from '../../model/kinds';
import type { Manifest } from '../../model/manifest';
import type { Workload } from '../../model/workload';
import type { Scope } from '../../scope';
import type { Reader } from '../reader';

/** The kinds whose children, as found in an export from a live cluster, are already counted in the parent. */
const PARENT_KINDS: ReadonlySet<string> = new Set([
  ...['Pod', 'Job', 'CronJob', 'Deployment', 'StatefulSet', 'DaemonSet', 'JobSet', 'LeaderWorkerSet'],
  ...['PyTorchJob', 'TFJob', 'XGBoostJob', 'JAXJob', 'TrainJob', 'RayCluster', 'RayJob', 'RayService'],
]);

function isChild({ root }: Manifest): boolean {
  return (root.at('metadata', 'ownerReferences') as Field<unknown[] | undefined>).items().some((owner) => {
    const [apiVersion, kind] = [String(owner.at('apiVersion').value), String(owner.at('kind').value)];
    const isWorkload = kind === 'ReplicaSet' || PARENT_KINDS.has(modelledKind(apiVersion, kind) ?? '');
    return isWorkload && owner.at('controller').value === true;
  });
}

/** The objects of some kinds that no other workload has made. */
export function topLevel<K extends Kind>(scope: Scope, ...kinds: readonly K[]): Manifest<Bodies[K]>[] {
  return (scope.all(...kinds) as Manifest<Bodies[K]>[]).filter((manifest) => !isChild(manifest));
}

/** A reader of kinds in which each object is one workload. */
export function defineReader<K extends Kind>(
  kinds: readonly K[],
  read: (manifest: Manifest<Bodies[K]>, scope: Scope) => Workload,
): Reader {
  return { kinds, read: (scope) => topLevel(scope, ...kinds).map((manifest) => read(manifest, scope)) };
}
