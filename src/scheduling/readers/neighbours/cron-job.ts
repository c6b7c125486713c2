import { assemble } from './assemble';
import { defineReader } from './define';
import { jobOutline } from './job';

/** A Job is named after its CronJob and the minute of its run. */
export const SCHEDULED_MINUTE = '29000000';

/** One run. Kueue does not know CronJobs: it sees each Job, which has the labels of the job template. */
export const cronJobReader = defineReader(['CronJob'], (cronJob) => {
  const template = cronJob.root.get('spec').get('jobTemplate');
  const run = jobOutline(`${cronJob.name}-${SCHEDULED_MINUTE}`, template.get('spec'), template.get('metadata'));
  return assemble(cronJob, { ...run, suspended: cronJob.body.spec.suspend || run.suspended });
});
