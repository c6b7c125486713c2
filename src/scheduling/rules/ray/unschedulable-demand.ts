import { notChecked } from '../../model/finding';
import { describeDemand } from '../../ray/demands/demand';
import { describeLacks } from '../../ray/demands/explain';
import { Sureness } from '../../ray/demands/hosts';
import { verdictsOf } from '../../ray/demands/verdict';
import { defineRule } from '../rule';
import { demandsExample, obstacleFindings, ONE_GPU } from './shared';

export const unschedulableDemand = defineRule({
  id: 'unschedulable-demand',
  severity: 'error',
  stage: 'ray',
  summary: 'No group of the cluster can ever run a task, actor or bundle.',
  explanation: `Ray does not fail such work. It stays pending for ever, and the autoscaler logs "No available node types can
fulfill resource request". One pod must have all the resources, and match the label selector or a fallback. It is an
error for a declared demand. It is a warning for a Serve deployment or a job's entrypoint, and where Ray may yet detect
the accelerator on a running node.`,
  example: () =>
    demandsExample(
      { tasks: [{ name: 'train', gpus: 2 }] },
      { tasks: [{ name: 'train', gpus: 1 }] },
      { workers: { limits: ONE_GPU } },
    ),
  *check(scope) {
    yield* obstacleFindings(scope, 'no-host');
    for (const { demand, doubt } of verdictsOf(scope)) {
      if (!doubt || demand.source !== 'declared') continue;
      const name = describeDemand(demand);
      if (doubt.sureness === Sureness.open) {
        yield notChecked(
          demand.at.manifest,
          `only a running node can tell whether ${name} fits: ${describeLacks(doubt)}`,
        );
        continue;
      }
      yield {
        at: demand.at,
        message: `${name} runs only if Ray detects the accelerator type that it asks for`,
        notes: [{ text: describeLacks(doubt), at: doubt.start.group.spec }],
        help: "state the type in the group's `labels`, as `ray.io/accelerator-type`",
        unproven: true,
      };
    }
  },
});
