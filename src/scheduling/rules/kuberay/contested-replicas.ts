import { authoredGroup } from '../../kuberay/authored';
import { type RayWorkerGroup, UNBOUNDED_REPLICAS } from '../../kuberay/cluster';
import { QUEUE_LABEL } from '../../kueue/queue-name';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const AUTOSCALING = { enableInTreeAutoscaling: true };

export const contestedReplicas = defineRule({
  id: 'contested-replicas',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayCluster states `replicas` for a group that its autoscaler resizes.',
  explanation: `The autoscaler scales a group by writing \`replicas\` on the RayCluster. Argo CD, Flux and Pulumi see
drift and write the manifest's number back. Leave \`replicas\` out and state \`minReplicas\`, and have the tool ignore
\`replicas\` and \`scaleStrategy\`.

A RayJob or RayService is not affected, since the autoscaler writes to its child.
A queued group may repeat its \`minReplicas\`, because Kueue counts \`replicas\` alone.`,
  example: () => ({
    bad: [rayCluster({ cluster: AUTOSCALING, workers: { group: { replicas: 2, maxReplicas: 8 } } })],
    good: [
      rayCluster({ cluster: AUTOSCALING, workers: { group: { replicas: undefined, minReplicas: 2, maxReplicas: 8 } } }),
    ],
  }),
  check: eachCluster(({ manifest, autoscaling, workers }) => {
    if (!autoscaling || manifest.type !== 'RayCluster' || manifest.label('ray.io/originated-from-crd')) return [];
    return workers
      .filter(isContested)
      .flatMap(({ name, spec }) =>
        fault(
          spec.get('replicas'),
          `each sync resets the \`replicas\` that the autoscaler gives group \`${name}\``,
          'remove `replicas`, and state the least size in `minReplicas`',
        ),
      );
  }),
});

function isContested(group: RayWorkerGroup): boolean {
  const { minReplicas = 0, maxReplicas = UNBOUNDED_REPLICAS } = group.spec.value;
  const replicas = authoredGroup(group)?.at('replicas').present();
  if (!replicas || minReplicas >= maxReplicas) return false;
  return replicas.value !== minReplicas || group.spec.manifest.label(QUEUE_LABEL) === undefined;
}
