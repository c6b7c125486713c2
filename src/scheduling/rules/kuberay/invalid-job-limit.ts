import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachJob } from './checks';

const LEAST = [
  ['activeDeadlineSeconds', 1],
  ['backoffLimit', 0],
  ['ttlSecondsAfterFinished', 0],
] as const;

export const invalidJobLimit = defineRule({
  id: 'invalid-job-limit',
  severity: 'error',
  stage: 'object',
  summary: 'A deadline, delay or retry limit of a RayJob is out of range.',
  explanation: `The schema takes any integer, and the operator then fails the job: \`activeDeadlineSeconds\` must be
positive, and \`backoffLimit\` and \`ttlSecondsAfterFinished\` cannot be negative. For no deadline, leave the field
out.`,
  example: () => ({
    bad: [rayJob({ spec: { activeDeadlineSeconds: 0 } })],
    good: [rayJob({ spec: { activeDeadlineSeconds: 3600 } })],
  }),
  check: eachJob((job) =>
    LEAST.flatMap(([key, least]) =>
      fault(below(job.get(key), least), `\`${key}\` must be at least ${least}`, 'raise it, or leave it out'),
    ),
  ),
});
