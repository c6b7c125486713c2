import type { Labels } from '../scheduling/model/labels';
import type { Manifest } from '../scheduling/model/manifest';

/** The autoscaler edits only a RayCluster, never the RayJob or RayService that made it. */
function isAutoscaled({ type, root }: Manifest): boolean {
  return type === 'RayCluster' && root.at('spec', 'enableInTreeAutoscaling').value === true;
}

/** The fields that the autoscaler writes. A refresh must not make a change of them. */
export function autoscalerFields(manifest: Manifest): string[] {
  return isAutoscaled(manifest)
    ? ['replicas', 'scaleStrategy'].map((field) => `spec.workerGroupSpecs[*].${field}`)
    : [];
}

export function forceAnnotations(isAsked: boolean): Labels {
  return isAsked ? { 'pulumi.com/patchForce': 'true' } : {};
}
