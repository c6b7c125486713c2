import type { Api } from '../../rig/cluster/api';
import type { Reference } from '../../rig/cluster/objects';

export interface RayCluster extends Reference {
  readonly metadata: { readonly name: string; readonly namespace?: string };
  readonly spec: { readonly workerGroupSpecs: readonly { readonly replicas?: number; readonly maxReplicas: number }[] };
}

/** Edits the first group as Ray's autoscaler does: by JSON patch, under a field manager that is not Pulumi's. */
export async function scale(api: Api, cluster: Reference, replicas: number): Promise<void> {
  await api.patch(cluster, [
    { op: 'replace', path: '/spec/workerGroupSpecs/0/replicas', value: replicas },
    { op: 'replace', path: '/spec/workerGroupSpecs/0/scaleStrategy', value: { workersToDelete: [] } },
  ]);
}
