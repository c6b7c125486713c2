import { MULTIKUEUE_CONTROLLER } from '../../kueue/cluster-queue';
import { defineAdmissionRule } from './admission-rule';
import { admissionCheck, checkedBy, queuedCluster, standardQueue } from './examples';

export const conflictingAdmissionChecks = defineAdmissionRule({
  id: 'conflicting-admission-checks',
  severity: 'error',
  summary: 'A ClusterQueue uses MultiKueue in a way that makes it inactive.',
  explanation: `A ClusterQueue may have one MultiKueue check, which must apply to all its flavors and may not stand
beside a provisioning check. Kueue accepts a queue that breaks this, and then admits nothing through it. When no
workload in view uses the queue, this is a warning.`,
  example: () => {
    const objects = (...checks: string[]): object[] => [
      ...checks.map((name) => admissionCheck(name, MULTIKUEUE_CONTROLLER)),
      ...standardQueue(checkedBy(...checks)),
      queuedCluster(),
    ];
    return { bad: objects('east', 'west'), good: objects('east') };
  },
});
