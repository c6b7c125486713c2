import { admissionFindings } from '../../kueue/admission';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { asking, RACK, twoRacks } from './examples';

export const noRoomInTopology = defineRule({
  id: 'no-room-in-topology',
  severity: 'error',
  stage: 'queue',
  summary: "Kueue finds no place for a pod set in its flavor's topology, even on an empty cluster.",
  explanation: `The workload stays suspended, and its Workload says \`topology "NAME" allows to fit only N out of M pod(s)\`.

A required level binds all the pods of a set together: all replicas of a Ray group, and all Jobs of a JobSet's
replicated job. Only nodes that are ready, not cordoned, and labelled for every level count. Kueue places the pod sets
in order and never moves one, so a head on the wrong host can take the room that the workers needed.`,
  example: () => {
    const workers = { group: { replicas: 3 }, limits: { cpu: '6' } };
    return {
      bad: [...twoRacks(), rayCluster({ metadata: QUEUED, workers: { ...workers, ...asking({ required: RACK }) } })],
      good: [...twoRacks(), rayCluster({ metadata: QUEUED, workers: { ...workers, ...asking({ preferred: RACK }) } })],
    };
  },
  check: (scope) => admissionFindings(scope, 'no-room-in-topology'),
});
