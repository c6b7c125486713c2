import { describeGroup, rayClustersOf } from '../../kuberay/cluster';
import { counted } from '../../model/wording';
import { launchesOf } from '../../ray/autoscaler/launches';
import { roomFor } from '../../ray/autoscaler/room';
import { verdictsOn } from '../../ray/demands/verdict';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { AUTOSCALING, demands } from './shared';

function actorsOnTwoNodes(count: number): object[] {
  const cluster = rayCluster({ ...AUTOSCALING, workers: { group: { maxReplicas: 50 } } });
  return [pool('cpu'), cluster, demands({ actors: [{ name: 'shard', count, cpu: 1 }] })];
}

export const unplaceableLaunches = defineRule({
  id: 'unplaceable-launches',
  severity: 'warning',
  stage: 'ray',
  summary: 'The workers that the autoscaler would launch for the demands exceed the nodes or the quota.',
  explanation: `The autoscaler never asks whether Kubernetes can place a pod, and counts a pending one as capacity on its
way. So the work waits on pods that stay Pending, even when another group could have run it. \`rayfit plan\` shows the
launches and what limits each group.`,
  example: () => ({ bad: actorsOnTwoNodes(40), good: actorsOnTwoNodes(10) }),
  *check(scope) {
    for (const cluster of rayClustersOf(scope)) {
      const launches = cluster.autoscaling && verdictsOn(cluster, scope).length > 0 && launchesOf(cluster, scope);
      if (!launches || launches.pods.size === 0) continue;
      const { verdict, reasons, failsAtCreation } = roomFor(cluster, launches, scope);
      if (verdict !== 'never' || failsAtCreation) continue;
      const added = [...launches.pods].map(([group, pods]) => `${counted(pods, 'pod')} to ${describeGroup(group)}`);
      yield {
        at: cluster.spec.get('workerGroupSpecs'),
        message: `the workers that the demands on \`${cluster.manifest.name}\` need cannot all be placed`,
        notes: [`the autoscaler would add ${added.join(' and ')}`, ...reasons],
        help: 'add nodes or quota, ask for less, or lower `maxReplicas` so that another group is chosen',
      };
    }
  },
});
