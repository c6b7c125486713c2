import type { PersistentVolumeClaim, PodSpec } from '../../../imports/types';
import { assemble } from './assemble';
import { defineReader } from './define';
import { podQueueMetadata } from './queued-pods';
import { built, claimNames, GENERATED, withClaims } from './template';

export const ORDINAL_LABELS = ['statefulset.kubernetes.io/pod-name', 'apps.kubernetes.io/pod-index'];

/** The pod as a StatefulSet builds it: with a volume for each claim, and named by the controller. */
export function statefulPod(pod: PodSpec, name: string, claims?: readonly PersistentVolumeClaim[]): PodSpec {
  return { ...withClaims(pod, claimNames(claims), `${name}-0`), hostname: undefined, subdomain: undefined };
}

/** Kueue admits the pods of a StatefulSet together, as one group. */
export const statefulSetReader = defineReader(['StatefulSet'], (set, scope) => {
  const spec = set.root.get('spec');
  const { replicas = 1, volumeClaimTemplates } = spec.value;
  const template = built(spec.get('template'), { 'controller-revision-hash': GENERATED }, (pod) =>
    statefulPod(pod, set.name, volumeClaimTemplates),
  );
  const queueMetadata = podQueueMetadata(spec.get('template'), scope);
  return assemble(set, {
    parts: [{ name: 'main', count: queueMetadata ? 1 : replicas, countField: spec.get('replicas'), template }],
    ...(queueMetadata && { queueMetadata, copies: replicas, copiesField: spec.get('replicas') }),
    finishes: false,
    varyingLabels: ORDINAL_LABELS,
  });
});
