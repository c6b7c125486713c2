import { INCREMENTAL_UPGRADE as INCREMENTAL } from '../../kuberay/features';
import { isOutOfView, placementOf } from '../../kubernetes/placement';
import { demandsOf } from '../../kubernetes/scheduler/demands';
import { upgradeContention } from '../../kubernetes/scheduler/upgrade';
import { workloadsOf } from '../../readers';
import { pool, rayService } from '../examples';
import { defineRule } from '../rule';

function objects(maxNodes: number): object[] {
  return [
    pool('a100', { allocatable: { gpus: 4 }, maxNodes }),
    rayService({ workers: { limits: { 'nvidia.com/gpu': 4 } } }),
  ];
}

export const noRoomForUpgrade = defineRule({
  id: 'no-room-for-upgrade',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayService fits once, but there is no room for the second cluster that an upgrade starts.',
  explanation: `By default KubeRay upgrades a RayService by starting a whole new cluster, and moves traffic only once
that is ready. With no room for it, the new pods stay Pending, the old cluster goes on serving, and the change never
takes effect.

\`NewClusterWithIncrementalUpgrade\` needs room only for a second head and \`maxSurgePercent\` of the workers. With
\`None\`, no second cluster is started.`,
  example: () => ({ bad: objects(1), good: objects(2) }),
  *check(scope) {
    for (const workload of workloadsOf(scope)) {
      const { manifest } = workload;
      if (!manifest.is('RayService') || isOutOfView(workload, scope)) continue;
      const strategy = manifest.root.get('spec').get('upgradeStrategy');
      if (strategy.value?.type === 'None' || placementOf(workload, scope).verdict === 'never') continue;

      const contention = upgradeContention(demandsOf(workload, scope), workload, scope);
      if (contention === undefined) continue;
      const smaller = strategy.value?.type === INCREMENTAL ? 'lower `maxSurgePercent`' : `use \`${INCREMENTAL}\``;
      yield {
        at: strategy,
        message: 'there is no room for the second cluster of an upgrade',
        notes: ['the old cluster keeps its pods until the new one is ready', contention.evidence],
        help: `add room, ${smaller}, or set \`upgradeStrategy.type: None\` and replace the cluster yourself`,
      };
    }
  },
});
