import { queueNameOf } from '../../kueue/queue-name';
import { topologyRequestOf } from '../../kueue/topology/request';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedPodSets } from './annotated';
import { asking, RACK } from './examples';

const LONGEST_LEVEL = 63;
const LONGEST_GROUP = 256;

export const overlongTopologyName = defineRule({
  id: 'overlong-topology-name',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued pod template names a level or a group that is too long for a Workload.',
  explanation: `A label key may be longer, but a Workload holds a level of at most 63 characters, prefix included, and a
group name of at most 256. The job's webhook does not check this. Kueue then cannot create the Workload, and the job
stays suspended.`,
  example: () => {
    const objects = (required: string): object[] => [rayCluster({ metadata: QUEUED, workers: asking({ required }) })];
    return {
      bad: objects('network-topology.data-centre-operations.example.com/accelerator-rack'),
      good: objects(RACK),
    };
  },
  *check(scope) {
    for (const { workload, podSet, annotations } of annotatedPodSets(scope)) {
      const request = topologyRequestOf(podSet);
      if (!request || queueNameOf(workload, scope) === undefined) continue;
      const names = [
        [request.at, 'level', request.level, LONGEST_LEVEL] as const,
        ...request.layers.map(({ level }) => [request.layersAt, 'level', level, LONGEST_LEVEL] as const),
        [annotations.group, 'group name', request.group, LONGEST_GROUP] as const,
      ];
      for (const [at, noun, name = '', most] of names) {
        if (name.length <= most) continue;
        const message = `the ${noun} \`${name}\` has ${name.length} characters, and a Workload takes ${most}`;
        yield { at, message, help: `use a shorter ${noun}` };
      }
    }
  },
});
