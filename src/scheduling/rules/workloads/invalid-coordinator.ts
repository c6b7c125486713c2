import { labelValueFault } from '../../model/names';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { outside, unknownJob } from './checks';
import { jobSet, replicatedJob } from './examples';
import { each, jobSetsOf } from './views';

export const invalidCoordinator = defineRule({
  id: 'invalid-coordinator',
  severity: 'error',
  stage: 'object',
  summary: "A JobSet's `coordinator` is not one of its pods.",
  explanation: `The coordinator is a pod of an Indexed Job with \`completions\`, picked by \`jobIndex\` and
\`podIndex\`, which count from 0. Its address, \`<set>-<job>-<jobIndex>-<podIndex>.<subdomain>\`, becomes a label
value, and so has at most 63 characters. The subdomain is the JobSet's name by default, which then counts twice.`,
  example: () => {
    const objects = (podIndex: number): object[] => [
      jobSet([replicatedJob('workers', { spec: { parallelism: 2, completions: 2 } })], {
        spec: { coordinator: { replicatedJob: 'workers', podIndex } },
      }),
    ];
    return { bad: objects(2), good: objects(0) };
  },
  check: each(jobSetsOf, (spec) => {
    const at = spec.get('coordinator').present();
    if (!at) return [];
    const { replicatedJobs = [], network } = spec.value;
    const { replicatedJob: name, jobIndex = 0, podIndex = 0 } = at.value;
    const chosen = replicatedJobs.find((other) => other.name === name);
    if (!chosen)
      return unknownJob(
        at.get('replicatedJob'),
        replicatedJobs.map((other) => other.name),
      );
    const { completionMode = 'Indexed', completions } = chosen.template.spec ?? {};
    if (completionMode !== 'Indexed' || completions === undefined) {
      return fault(
        at.get('replicatedJob'),
        `the pods of \`${name}\` have no fixed indexes`,
        'make its Jobs Indexed, and set their `completions`',
      );
    }
    const address = `${spec.manifest.name}-${name}-${jobIndex}-${podIndex}.${network?.subdomain || spec.manifest.name}`;
    const problem = labelValueFault(address);
    return [
      ...outside(at.get('jobIndex').holding(jobIndex), 0, (chosen.replicas ?? 1) - 1),
      ...outside(at.get('podIndex').holding(podIndex), 0, completions - 1),
      ...fault(
        problem !== undefined && at,
        `the coordinator's address \`${address}\` ${problem}`,
        'shorten the names, or set a short `network.subdomain`',
      ),
    ];
  }),
});
