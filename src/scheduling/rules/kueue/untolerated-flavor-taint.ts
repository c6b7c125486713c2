import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const untoleratedFlavorTaint = defineAdmissionRule({
  id: 'untolerated-flavor-taint',
  severity: 'error',
  summary: 'A pod set does not tolerate the `nodeTaints` of any flavor that could serve it.',
  explanation: `Kueue skips a flavor unless each of its \`NoSchedule\` and \`NoExecute\` taints is tolerated, by the
pod template or by the flavor's own \`tolerations\`. The Workload says "untolerated taint ... in flavor". Tolerations
that the API server adds to pods come too late, and a RayJob's default submitter has none. A worker group with no
replicas needs a flavor too.`,
  example: () => {
    const objects = (tolerations: object[]): object[] => [
      ...standardQueue({}, { nodeTaints: [{ key: 'spot', effect: 'NoSchedule' }] }),
      queuedCluster({ head: { pod: { tolerations } }, workers: [] }),
    ];
    return { bad: objects([]), good: objects([{ key: 'spot', operator: 'Exists' }]) };
  },
});
