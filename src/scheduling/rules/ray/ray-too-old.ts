import { type RayClusterView, rayClustersOf } from '../../kuberay/cluster';
import { hasAutoscalerV2Env, hasAutoscalerV2Field } from '../../kuberay/features';
import type { Field } from '../../model/field';
import { isBefore } from '../../model/versions';
import { AUTOSCALER_SINCE, autoscalerReleaseOf } from '../../ray/autoscaler/node-types';
import { demandsOn } from '../../ray/demands';
import { rayReleaseOf } from '../../ray/image';
import type { Scope } from '../../scope';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

type Need = readonly [at: Field, feature: string, since: string];

function autoscaledOn(rayVersion: string): object {
  const container = { image: `rayproject/ray:${rayVersion}` };
  const workers = { container, group: { resources: { slot: '1' } } };
  return rayCluster({ cluster: { rayVersion, enableInTreeAutoscaling: true }, head: { container }, workers });
}

export const rayTooOld = defineRule({
  id: 'ray-too-old',
  severity: 'warning',
  stage: 'ray',
  summary: 'The cluster uses a feature that its release of Ray ignores.',
  explanation: `The operator accepts these, and an older Ray does nothing with them: autoscaler v2 (2.10), \`numOfHosts\` in
the autoscaler's bounds (2.43), label selectors (2.49), a group's \`resources\` and \`labels\` in the autoscaler (2.51), token authentication
(2.52), Kubernetes token authentication (2.55) and group \`priority\` (2.61, though the operator allows it with 2.56). The release is that of an official image,
else \`rayVersion\`.`,
  example: () => ({ bad: [autoscaledOn('2.49.0')], good: [autoscaledOn('2.56.0')] }),
  *check(scope) {
    for (const cluster of rayClustersOf(scope)) {
      const headRelease = rayReleaseOf(cluster.head.container.value?.image, cluster.spec.value.rayVersion);
      const uses = [
        [headRelease, needsOfHead(cluster, scope)],
        [autoscalerReleaseOf(cluster), cluster.autoscaling ? needsOfAutoscaler(cluster) : []],
      ] as const;
      for (const [{ version }, needs] of uses) {
        for (const [at, feature, since] of needs) {
          if (!isBefore(version, since)) continue;
          yield { at, message: `Ray ${version} does not have ${feature}`, help: `use Ray ${since} or later` };
        }
      }
    }
  },
});

function* needsOfHead(cluster: RayClusterView, scope: Scope): Iterable<Need> {
  const selecting = demandsOn(cluster, scope).find(({ bundles }) =>
    bundles.some(({ selectors }) => selectors.length > 0),
  );
  if (selecting) yield [selecting.at, 'label selectors', '2.49'];
  const auth = cluster.spec.get('authOptions');
  if (auth.value?.enableK8sTokenAuth) yield [auth.at('enableK8sTokenAuth'), 'Kubernetes token authentication', '2.55'];
  else if (auth.value?.mode === 'token') yield [auth.at('mode'), 'token authentication, so it is open to all', '2.52'];
}

function* needsOfAutoscaler(cluster: RayClusterView): Iterable<Need> {
  if (hasAutoscalerV2Field(cluster) || hasAutoscalerV2Env(cluster)) {
    yield [cluster.spec.at('autoscalerOptions', 'version'), 'autoscaler v2', AUTOSCALER_SINCE.v2];
  }
  for (const { spec, hosts } of cluster.workers) {
    if (hosts > 1) yield [spec.at('numOfHosts'), 'an autoscaler that counts `numOfHosts`', AUTOSCALER_SINCE.hosts];
    if (spec.value.priority)
      yield [spec.at('priority'), "an autoscaler that reads a group's `priority`", AUTOSCALER_SINCE.priority];
    for (const field of ['resources', 'labels'] as const) {
      if (Object.keys(spec.value[field] ?? {}).length === 0) continue;
      yield [spec.at(field), `an autoscaler that reads a group's \`${field}\``, AUTOSCALER_SINCE.groupFields];
    }
  }
}
