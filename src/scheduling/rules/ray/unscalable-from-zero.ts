import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { AUTOSCALING, demands, obstacleFindings, ONE_GPU } from './shared';

function emptyGroupWith(resources?: Readonly<Record<string, string>>): object[] {
  const workers = { limits: ONE_GPU, group: { replicas: 0, maxReplicas: 4, resources } };
  return [
    rayCluster({ ...AUTOSCALING, workers }),
    demands({ actors: [{ name: 'model', gpus: 1, accelerator: 'L4' }] }),
  ];
}

export const unscalableFromZero = defineRule({
  id: 'unscalable-from-zero',
  severity: 'warning',
  stage: 'ray',
  summary: 'Only a group that can be empty can run a demand, and the autoscaler does not know that it can.',
  explanation: `The autoscaler knows an empty group only from the manifest. Accelerator types and default labels, even
\`ray.io/node-group\`, exist only on running nodes. So the work waits until something else starts the group. Write the
label in the group's \`labels\`. The \`accelerator_type\` option asks for a resource and not a label: write
\`accelerator_type:L4: "1"\` in the group's \`resources\`.`,
  example: () => ({ bad: emptyGroupWith(), good: emptyGroupWith({ 'accelerator_type:L4': '1' }) }),
  check: (scope) => obstacleFindings(scope, 'not-from-zero'),
});
