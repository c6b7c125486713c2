import { declaredClustersOf, describeGroup } from '../../kuberay/cluster';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const missingRayContainer = defineRule({
  id: 'missing-ray-container',
  severity: 'error',
  stage: 'object',
  summary: 'The head or a worker group has no container to run Ray in.',
  explanation: `KubeRay starts Ray in the first container of each template. An empty list passes the schema, and the
operator then refuses the object.`,
  example: () => ({ bad: [rayCluster({ head: { pod: { containers: [] } } })], good: [rayCluster()] }),
  *check(scope) {
    for (const { root, kind } of scope.all('RayCluster', 'RayService', 'RayCronJob')) {
      const spec = root.at('spec');
      yield* fault(
        !spec.present() && spec,
        `the ${kind} has no \`spec\`, and so no head`,
        'describe its cluster under `spec`',
      );
    }
    for (const group of declaredClustersOf(scope).flatMap(({ groups }) => groups)) {
      if (group.container.value) continue;
      yield {
        at: group.template.get('spec').get('containers'),
        message: `${describeGroup(group)} has no container`,
        help: 'add a container with a Ray image; the first one runs Ray',
      };
    }
  },
});
