import { cronFault } from '../../../src/scheduling/kuberay/cron';

test.each([
  '* * * * *',
  ' 0  2 ? JAN-mar mon-FRI ',
  '5/15 0-23/2 1,15, * 0',
  '*-5 * * * *',
  '@midnight',
  '@every 1h30m',
  'TZ=Asia/Tokyo @daily',
])('reads `%s`', (schedule) => {
  expect(cronFault(schedule)).toBeUndefined();
});

test.each([
  ['', 'has 0 fields'],
  ['0 0 2 * * *', 'has 6 fields'],
  ['60 * * * *', 'from 0 to 59'],
  ['* 24 * * *', 'from 0 to 23'],
  ['* * 0 * *', 'from 1 to 31'],
  ['* * * 13 *', 'from 1 to 12'],
  ['* * * * 7', 'from 0 to 6'],
  ['* * * * fri-sun', 'ends before it starts'],
  ['* * L * *', 'no value or range'],
  ['1-2-3 * * * *', 'no value or range'],
  ['*/0 * * * *', 'step'],
  ['*/2/2 * * * *', 'step'],
  ['@reboot', 'descriptor'],
  ['@every 1d', 'duration'],
  ['TZ=Mars * * * * *', 'time zone'],
])('refuses `%s`', (schedule, reason) => {
  expect(cronFault(schedule)).toContain(reason);
});
