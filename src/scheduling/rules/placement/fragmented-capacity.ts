import { describeResources } from '../../model/resources';
import { counted } from '../../model/wording';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { countField, describeExcess, lowerTo, mostOf, nameOf, notesOn, rivalsOf, roomNotes } from './evidence';
import { explainObstacles } from './obstacle-rule';

function cluster(headCpus: number): object {
  return rayCluster({ head: { limits: { cpu: headCpus } }, workers: { limits: { cpu: 6 }, group: { replicas: 2 } } });
}

export const fragmentedCapacity = defineRule({
  id: 'fragmented-capacity',
  severity: 'error',
  stage: 'placement',
  summary: 'The nodes have enough in total, but no way of placing the pods fits them all.',
  explanation: `Whatever the scheduler chooses, some pod stays Pending with \`Insufficient cpu\` or the like, because the
room that is left is split among nodes. Two workers of 6 CPUs on two nodes of 8 leave 4 CPUs free, but no place for a
head of 3.

This is an error only when every placement has been ruled out. If the search gives up, the workload is reported as not
checked.`,
  example: () => ({ bad: [pool('cpu'), cluster(3)], good: [pool('cpu'), cluster(2)] }),
  check: (scope) =>
    explainObstacles(scope, (obstacle) => {
      if (obstacle.kind !== 'packing') return undefined;
      const { layout, problem, demand } = obstacle;
      const most = mostOf(layout, problem, demand);
      return {
        at: countField(demand),
        message: `${describeExcess(demand, most)} beside the other pods`,
        notes: [
          'the totals suffice, but what is left on each node is too small for a whole pod',
          ...notesOn(
            [demand, ...rivalsOf(layout, problem, demand)],
            (pods) => `${nameOf(pods)} has ${counted(pods.count, 'pod')} of ${describeResources(pods.requests)}`,
          ),
          ...roomNotes(layout, problem, demand),
        ],
        help: lowerTo(demand, most, 'make the pods small enough to share a node, or add a node'),
      };
    }),
});
