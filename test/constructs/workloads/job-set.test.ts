import { JobSet } from '../../../src';
import { refusal, rulesBrokenBy, specOf } from '../../support/constructs';
import { HOST, RACK, racks } from '../../support/racks';

test("the slice size is the Job's size, written out", () => {
  const { chart, shared, pool, fit } = racks();
  const topology = { preferred: RACK, slices: { level: HOST } };
  const set = new JobSet(chart, 'sim', {
    ...shared,
    jobs: { members: { pool, gpus: 1, replicas: 2, parallelism: 3, topology } },
  });
  const { spec } = specOf(set).replicatedJobs[0].template;
  expect(spec).toMatchObject({ parallelism: 3, completions: 3, completionMode: 'Indexed' });
  expect(spec.template.metadata.annotations['kueue.x-k8s.io/podset-slice-size']).toBe('3');
  expect(fit().podSets[0]!.domains.map(({ count }) => count)).toEqual([3, 3]);
});

test('a Job that no host holds fails', () => {
  const { app, chart, shared, pool } = racks();
  new JobSet(chart, 'sim', {
    ...shared,
    jobs: { members: { pool, gpus: 1, parallelism: 5, topology: { slices: { level: HOST } } } },
  });
  expect(rulesBrokenBy(app)).toEqual(['no-room-in-topology']);
});

test('jobs keep their order, and may wait for earlier ones', () => {
  const { chart, shared, wholeHost, fit } = racks();
  const jobs = { prepare: wholeHost, fit: { ...wholeHost, dependsOn: { prepare: 'Complete' as const } } };
  expect(specOf(new JobSet(chart, 'sim', { ...shared, jobs })).replicatedJobs).toMatchObject([
    { name: 'prepare' },
    { name: 'fit', dependsOn: [{ name: 'prepare', status: 'Complete' }] },
  ]);
  fit();
});

test('a set needs a job', () => {
  const { chart, shared } = racks();
  expect(refusal(() => new JobSet(chart, 'sim', { ...shared, jobs: {} })).message).toContain('at least one job');
});
