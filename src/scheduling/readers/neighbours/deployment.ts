import { assemble } from './assemble';
import { defineReader } from './define';
import { podQueueMetadata } from './queued-pods';
import { built, GENERATED } from './template';

/** Kueue admits each pod of a Deployment on its own, so each is a copy. */
export const deploymentReader = defineReader(['Deployment'], (deployment, scope) => {
  const spec = deployment.root.get('spec');
  const template = built(spec.get('template'), { 'pod-template-hash': GENERATED });
  return assemble(deployment, {
    parts: [{ name: 'main', count: 1, countField: spec.get('replicas'), template }],
    copies: spec.value.replicas ?? 1,
    copiesField: spec.get('replicas'),
    finishes: false,
    suspended: spec.value.paused,
    queueMetadata: podQueueMetadata(spec.get('template'), scope),
  });
});
