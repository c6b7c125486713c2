import { admissionOf } from '../../kueue/admission';
import { isElastic } from '../../kueue/queue-name';
import { queuedClustersOf } from '../../kueue/webhooks';
import { counted } from '../../model/wording';
import type { Workload } from '../../model/workload';
import type { Scope } from '../../scope';
import { defineRule } from '../rule';
import { queuedCluster } from './examples';

export const replicasOutsideQuota = defineRule({
  id: 'replicas-outside-quota',
  severity: 'warning',
  stage: 'queue',
  summary: "A queued worker group's `replicas` is below its `minReplicas`, so some pods run outside quota.",
  explanation: `Kueue reserves quota for \`replicas\` as written, and an absent \`replicas\` is 0. KubeRay raises the
count to \`minReplicas\`. The pods in between run without being charged, or, in an elastic job or under a topology,
wait behind a scheduling gate.`,
  example: () => {
    const objects = (replicas: number): object[] => [
      queuedCluster({ workers: { group: { replicas, minReplicas: 2 } } }),
    ];
    return { bad: objects(1), good: objects(2) };
  },
  *check(scope) {
    const groups = queuedClustersOf(scope).flatMap(({ workers, workload }) =>
      workers.map((group) => ({ group, workload })),
    );
    for (const { group, workload } of groups) {
      const { spec, name, count, hosts } = group;
      const { replicas = 0, minReplicas } = spec.value;
      if (count <= replicas * hosts || staysGated(name, workload, scope)) continue;
      yield {
        at: spec.get('replicas'),
        message: `group \`${name}\` runs ${counted(count, 'pod')}, but Kueue reserves quota for ${replicas * hosts}`,
        help: `set \`replicas: ${minReplicas}\`, as \`minReplicas\` is`,
      };
    }
  },
});

/** Whether the group is one that `pods-without-domain` reports. */
function staysGated(group: string, workload: Workload, scope: Scope): boolean {
  const admission = admissionOf(workload, scope);
  if (admission.status !== 'admitted' || isElastic(workload, scope)) return false;
  return admission.assignments.some(({ podSet, domains }) => podSet.name === group && domains?.length);
}
