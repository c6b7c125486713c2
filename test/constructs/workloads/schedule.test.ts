import { ApiObject, Cron } from 'cdk8s';
import * as plus from 'cdk8s-plus-28';
import { schedule } from '../../../src';
import { refusal, rulesBrokenBy } from '../../support/constructs';
import { RACK, racks } from '../../support/racks';

const containers = [{ image: 'train:1' }];

test.each([
  ['Pod', (chart: any) => new plus.Pod(chart, 'work', { containers })],
  ['Job', (chart: any) => new plus.Job(chart, 'work', { containers })],
  ['CronJob', (chart: any) => new plus.CronJob(chart, 'work', { containers, schedule: Cron.daily() })],
  ['Deployment', (chart: any) => new plus.Deployment(chart, 'work', { containers })],
  [
    'StatefulSet',
    (chart: any) => new plus.StatefulSet(chart, 'work', { containers: [{ image: 'train:1', portNumber: 80 }] }),
  ],
])('a %s goes on a pool and in a queue', (_, create) => {
  const { chart, pool, queue, fit } = racks();
  schedule(create(chart), { pool, queue, gpus: 2, topology: { required: RACK } });
  expect(fit()).toMatchObject({
    queue: { localQueue: 'research' },
    podSets: [{ pools: ['a100'], flavors: ['a100'], requests: { 'nvidia.com/gpu': '2' } }],
  });
});

test('its own tolerations stay, and a container that is added later counts', () => {
  const { app, chart, pool } = racks();
  const job = new plus.Job(chart, 'work');
  job.scheduling.tolerate(plus.Node.tainted(plus.NodeTaintQuery.exists('spot')));
  schedule(job, { pool, gpus: 8 });
  job.addContainer({ image: 'train:1' });
  const { tolerations } = ApiObject.of(job).toJson().spec.template.spec;
  expect(tolerations.map(({ key }: { key: string }) => key)).toEqual(['spot', 'nvidia.com/gpu']);
  expect(rulesBrokenBy(app)).toEqual(['oversized-pod']);
});

test('what has no pods, or cannot be queued, is refused', () => {
  const { chart, pool, queue } = racks();
  expect(() => schedule(new plus.ConfigMap(chart, 'settings'), { pool })).toThrow(
    'is a ConfigMap, which `schedule` cannot place',
  );
  const daemons = new plus.DaemonSet(chart, 'agent', { containers });
  expect(refusal(() => schedule(daemons, { queue })).message).toContain('has no effect on a DaemonSet');
});
