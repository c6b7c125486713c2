import { timeZoneFault } from '../../../src/scheduling/kuberay/time-zone';

test.each(['UTC', 'Local', 'EST', 'EST5EDT', 'Etc/GMT+5', 'Asia/Kolkata', 'US/Pacific', 'America/Port-au-Prince'])(
  'knows %s',
  (zone) => {
    expect(timeZoneFault(zone)).toBeUndefined();
  },
);

test.each(['PST', 'utc', '+01:00', 'UTC+2', 'asia/kolkata', 'Europe/BERLIN', 'Europe/Berln'])('refuses %s', (zone) => {
  expect(timeZoneFault(zone)).toMatch(/IANA|spelt/);
});
