import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const unmatchedFlavor = defineAdmissionRule({
  id: 'unmatched-flavor',
  severity: 'error',
  summary: "A pod set's selector or affinity contradicts every flavor that could serve it.",
  explanation: `Kueue compares a pod's \`nodeSelector\` and required node affinity with each flavor's \`nodeLabels\`,
on the keys that the flavor has, and ignores the rest. When all are ruled out the Workload says "flavor ... doesn't
match node affinity". A worker group with no replicas needs a flavor too.`,
  example: () => {
    const objects = (pool: string): object[] => [
      ...standardQueue({}, { nodeLabels: { pool: 'cpu' } }),
      queuedCluster({ workers: { pod: { nodeSelector: { pool } } } }),
    ];
    return { bad: objects('gpu'), good: objects('cpu') };
  },
});
