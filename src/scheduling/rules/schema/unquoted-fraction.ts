import { ALWAYS_MUTATED } from '../../kubernetes/schema/mutating-webhooks';
import { DEFAULT_QUEUE, QUEUE_LABEL } from '../../kueue/queue-name';
import type { Manifest } from '../../model/manifest';
import type { Scope } from '../../scope';
import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const unquotedFraction = defineWalkRule({
  id: 'unquoted-fraction',
  summary: 'A quantity in a custom resource is a bare fraction.',
  explanation:
    'A CRD takes a quantity as an integer or a string, so the API server refuses the `cpu: 0.5` that a Pod would ' +
    'take. Write `"0.5"` or `500m`. A mutating webhook that changes the object rewrites its quantities first, so the ' +
    'rule passes a JobSet, a LeaderWorkerSet, a ClusterQueue and any workload that Kueue queues.',
  example: () => ({
    bad: [rayCluster({ workers: { limits: { cpu: 1.5 } } })],
    good: [rayCluster({ workers: { limits: { cpu: '1.5' } } })],
  }),
  spares: (manifest, scope) => ALWAYS_MUTATED.has(manifest.kind) || isQueued(manifest, scope),
});

function isQueued(manifest: Manifest, scope: Scope): boolean {
  if (!manifest.is('RayCluster', 'RayJob', 'RayService', 'PyTorchJob', 'TFJob', 'XGBoostJob', 'JAXJob', 'TrainJob')) {
    return false;
  }
  return (
    Boolean(manifest.label(QUEUE_LABEL)) || scope.find('LocalQueue', DEFAULT_QUEUE, manifest.namespace) !== undefined
  );
}
