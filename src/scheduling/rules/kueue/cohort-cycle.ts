import { kueueObject } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const cohortCycle = defineAdmissionRule({
  id: 'cohort-cycle',
  severity: 'error',
  summary: 'A cohort is its own ancestor.',
  explanation: `No webhook refuses a cycle of \`parentName\`. The scheduler leaves out every ClusterQueue below one,
so their workloads wait even when their own nominal quota would do. When no workload in view uses the queue, this is
a warning.`,
  example: () => {
    const objects = (parentName?: string): object[] => [
      kueueObject('Cohort', 'company', { parentName }),
      kueueObject('Cohort', 'research', { parentName: 'company' }),
      ...standardQueue({ cohortName: 'research' }),
      queuedCluster(),
    ];
    return { bad: objects('research'), good: objects() };
  },
});
