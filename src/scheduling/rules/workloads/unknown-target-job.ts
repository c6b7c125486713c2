import { defineRule } from '../rule';
import { unknownJob } from './checks';
import { jobSet } from './examples';
import { each, jobSetsOf, replicatedJobsOf } from './views';

export const unknownTargetJob = defineRule({
  id: 'unknown-target-job',
  severity: 'error',
  stage: 'object',
  summary: "A JobSet's success or failure policy names a job that it does not have.",
  explanation: `Each entry of \`targetReplicatedJobs\` must be the name of a replicated job, or the webhook refuses
the JobSet. An empty list means every job.`,
  example: () => {
    const objects = (name: string): object[] => [
      jobSet(undefined, { spec: { successPolicy: { operator: 'All', targetReplicatedJobs: [name] } } }),
    ];
    return { bad: objects('worker'), good: objects('workers') };
  },
  check: each(jobSetsOf, (spec) => {
    const names = replicatedJobsOf(spec).map(({ value }) => value.name);
    const rules = spec.get('failurePolicy').get('rules').items();
    return [
      spec.get('successPolicy').get('targetReplicatedJobs'),
      ...rules.map((rule) => rule.get('targetReplicatedJobs')),
    ]
      .flatMap((targets) => targets.items())
      .flatMap((target) => unknownJob(target, names));
  }),
});
