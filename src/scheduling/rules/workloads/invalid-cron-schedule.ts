import { cronFault } from '../../kuberay/cron';
import { timeZoneFault } from '../../kuberay/time-zone';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong } from './checks';
import { cronJob } from './examples';

export const invalidCronSchedule = defineRule({
  id: 'invalid-cron-schedule',
  severity: 'error',
  stage: 'object',
  summary: 'The `schedule`, `timeZone` or `concurrencyPolicy` of a CronJob is refused.',
  explanation: `A schedule has five fields, or is a descriptor such as \`@daily\`. The zone goes in \`timeZone\`, by
its exact IANA name, and not in a \`TZ=\` prefix. \`concurrencyPolicy\` is \`Allow\`, \`Forbid\` or \`Replace\`.`,
  example: () => ({
    bad: [cronJob({ spec: { schedule: '0 25 * * *' } })],
    good: [cronJob()],
  }),
  *check(scope) {
    for (const spec of scope.all('CronJob').map(({ root }) => root.get('spec'))) {
      const { schedule, timeZone } = spec.value;
      const problem = schedule.includes('TZ') ? 'names a time zone' : cronFault(schedule);
      if (problem)
        yield* fault(
          spec.get('schedule'),
          `the schedule \`${schedule}\` ${problem}`,
          'write five fields, as in `0 2 * * *`, and put any zone in `timeZone`',
        );
      const zoneProblem = timeZone === undefined ? undefined : explicitZoneFault(timeZone);
      if (zoneProblem)
        yield* fault(
          spec.get('timeZone'),
          `the time zone \`${timeZone}\` ${zoneProblem}`,
          'use a name such as `Europe/Berlin` or `UTC`',
        );
      const policy = spec.at('concurrencyPolicy');
      if (policy.value) yield* notAmong(policy, ['Allow', 'Forbid', 'Replace']);
    }
  },
});

function explicitZoneFault(zone: string): string | undefined {
  return zone === '' || zone.toLowerCase() === 'local' ? 'is not the name of a zone' : timeZoneFault(zone);
}
