// The autoscaler edits `workerGroupSpecs`, which server-side apply owns as one value. docs/pulumi.md has the outcomes.
import type { RayCluster } from '../imports/types';
import type { KubernetesObject, Manifest } from '../scheduling/model/manifest';

export const FORCE = { 'pulumi.com/patchForce': 'true' };

const AUTOSCALER_FIELDS = ['spec.workerGroupSpecs[*].replicas', 'spec.workerGroupSpecs[*].scaleStrategy'];

/** The autoscaler edits only a RayCluster, never the RayJob or RayService that made it. */
function isAutoscaled({ type, root }: Manifest): boolean {
  return type === 'RayCluster' && root.at('spec', 'enableInTreeAutoscaling').value === true;
}

/** The fields of which a refresh must not make a change. */
export function autoscalerFields(manifest: Manifest): string[] {
  return isAutoscaled(manifest) ? AUTOSCALER_FIELDS : [];
}

/** A refresh reads back only the fields that are stated, so only a stated `replicas` survives a forced update. */
export function withStatedReplicas(manifest: Manifest<KubernetesObject>): KubernetesObject {
  if (!isAutoscaled(manifest)) return manifest.body;
  const spec = manifest.body.spec as NonNullable<RayCluster['spec']>;
  const workerGroupSpecs = spec.workerGroupSpecs?.map((group) => ({ replicas: group.minReplicas ?? 0, ...group }));
  return { ...manifest.body, spec: { ...spec, workerGroupSpecs } };
}
