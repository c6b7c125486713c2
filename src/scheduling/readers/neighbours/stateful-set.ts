import { assemble } from './assemble';
import { defineReader } from './define';
import { podQueueMetadata } from './queued-pods';
import { built, claimNames, GENERATED, withClaims } from './template';

export const ORDINAL_LABELS = ['statefulset.kubernetes.io/pod-name', 'apps.kubernetes.io/pod-index'];

/** Kueue admits the pods of a StatefulSet together, as one group. */
export const statefulSetReader = defineReader(['StatefulSet'], (set, scope) => {
  const spec = set.root.get('spec');
  const { replicas = 1, volumeClaimTemplates } = spec.value;
  const template = built(spec.get('template'), { 'controller-revision-hash': GENERATED }, (pod) =>
    withClaims(pod, claimNames(volumeClaimTemplates), `${set.name}-0`),
  );
  const queueMetadata = podQueueMetadata(spec.get('template'), scope);
  return assemble(set, {
    parts: [{ name: 'main', count: queueMetadata ? 1 : replicas, countField: spec.get('replicas'), template }],
    ...(queueMetadata && { queueMetadata, copies: replicas, copiesField: spec.get('replicas') }),
    finishes: false,
    varyingLabels: ORDINAL_LABELS,
  });
});
