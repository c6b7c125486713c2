import { fault } from '../fault';
import { defineRule } from '../rule';
import { unknownJob } from './checks';
import { jobSet, replicatedJob } from './examples';
import { each, jobSetsOf, replicatedJobsOf } from './views';

export const invalidJobDependency = defineRule({
  id: 'invalid-job-dependency',
  severity: 'error',
  stage: 'object',
  summary: 'A replicated job depends on one that does not come before it.',
  explanation: `\`dependsOn\` may name only jobs that stand earlier in \`replicatedJobs\`, so the first job can have
none. The webhook refuses a later or unknown name. It lets a job name itself, and that job then never starts.`,
  example: () => {
    const objects = (name: string): object[] => [
      jobSet([
        replicatedJob('setup'),
        replicatedJob('train', { fields: { dependsOn: [{ name, status: 'Complete' }] } }),
      ]),
    ];
    return { bad: objects('set-up'), good: objects('setup') };
  },
  check: each(jobSetsOf, function* (spec) {
    const jobs = replicatedJobsOf(spec);
    const names = jobs.map(({ value }) => value.name);
    for (const [index, replicated] of jobs.entries()) {
      for (const at of replicated
        .get('dependsOn')
        .items()
        .map((entry) => entry.get('name'))) {
        const position = names.indexOf(at.value);
        yield* unknownJob(at, names);
        yield* fault(position === index && at, `\`${at.value}\` waits for itself`, 'name an earlier job');
        yield* fault(
          position > index && at,
          `\`${replicated.value.name}\` depends on \`${at.value}\`, which comes after it`,
          'list each job after those that it depends on',
        );
      }
    }
  }),
});
