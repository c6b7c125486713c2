import { cronFault } from '../../kuberay/cron';
import { timeZoneFault } from '../../kuberay/time-zone';
import { rayCronJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const invalidRaySchedule = defineRule({
  id: 'invalid-ray-schedule',
  severity: 'error',
  stage: 'object',
  summary: 'The `schedule` or `timeZone` of a RayCronJob cannot be read.',
  explanation: `The controller refuses the object, and no job is ever made. A schedule has five fields (minute, hour,
day of the month, month, and day of the week from 0 to 6), or is a descriptor such as \`@daily\` or \`@every 90m\`.
From KubeRay 1.7 the zone goes in \`timeZone\`, by its exact IANA name, and not in a \`TZ=\` prefix.`,
  example: () => ({
    bad: [rayCronJob({ spec: { schedule: '0 0 2 * * *' } })],
    good: [rayCronJob({ spec: { schedule: '0 2 * * *', timeZone: 'Europe/Berlin' } })],
  }),
  *check(scope) {
    for (const spec of scope.all('RayCronJob').flatMap(({ root }) => root.get('spec').present() ?? [])) {
      const { schedule, timeZone } = spec.value;
      const problem = cronFault(schedule);
      if (schedule.includes('TZ') && scope.target.kuberayAtLeast('1.7')) {
        yield* fault(spec.get('schedule'), 'the schedule cannot name a time zone', 'move the zone to `timeZone`');
      } else if (problem) {
        yield* fault(
          spec.get('schedule'),
          `the schedule \`${schedule}\` ${problem}`,
          'write five fields, as in `0 2 * * *`, or a descriptor such as `@daily`',
        );
      }
      const zoneProblem = timeZone && timeZoneFault(timeZone);
      if (zoneProblem)
        yield* fault(
          spec.get('timeZone'),
          `the time zone \`${timeZone}\` ${zoneProblem}`,
          'use a name such as `Europe/Berlin` or `UTC`',
        );
    }
  },
});
