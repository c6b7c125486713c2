import { type RayClusterView, rayClustersOf } from '../../kuberay/cluster';
import { headServiceNames } from '../../kuberay/services';
import { groupBy } from '../../model/memoize';
import { rayCluster, rayService } from '../examples';
import { defineRule } from '../rule';
import { nonEmpty } from './checks';

export const contestedHeadService = defineRule({
  id: 'contested-head-service',
  severity: 'warning',
  stage: 'advice',
  summary: 'Two Ray objects of one namespace need a head Service of the same name.',
  explanation: `A RayCluster, a RayService and, from KubeRay 1.5, a RayJob each get the Service \`<name>-head-svc\`, unless
\`headService\` gives a cluster another. A RayCluster that finds the name taken gets no pods. A RayJob or RayService points
the Service at its own head, and so cuts off the other cluster's workers and clients.`,
  example: () => ({
    bad: [rayCluster(), rayService()],
    good: [rayCluster(), rayService({ metadata: { name: 'serving' } })],
  }),
  *check(scope) {
    const standardName = ({ manifest }: RayClusterView): string => `${manifest.name}-head-svc`;
    // An exported child cluster makes the claim that its parent already stands for.
    const claims = rayClustersOf(scope)
      .filter(({ manifest }) => !manifest.hasGeneratedName && !manifest.label('ray.io/originated-from-crd'))
      .flatMap((cluster) => headServiceNames(cluster).map((name) => ({ cluster, name })))
      .filter(
        ({ cluster, name }) => !cluster.job || scope.target.kuberayAtLeast('1.5') || name !== standardName(cluster),
      );
    const byService = groupBy(claims, ({ cluster, name }) => `${cluster.manifest.namespace}/${name}`);
    for (const [first, ...others] of byService.values()) {
      const holder = first.cluster.manifest;
      for (const { cluster, name } of others.filter((other) => other.cluster !== first.cluster)) {
        const ownName = nonEmpty(cluster.head.spec.at('headService', 'metadata', 'name'));
        yield {
          at: ownName?.value === name ? ownName : cluster.manifest.nameField,
          message: `${holder.kind} \`${holder.name}\` also needs the Service \`${name}\``,
          notes: [{ text: 'it is declared here', at: holder.nameField }],
          help: 'rename one of the two',
        };
      }
    }
  },
});
