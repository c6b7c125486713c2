import { LeaderWorkerSet } from '../../../src';
import { refusal, rulesBrokenBy, specOf } from '../../support/constructs';
import { RACK, racks } from '../../support/racks';

test('each group has its leader and workers in one rack', () => {
  const { chart, shared, wholeHost, fit } = racks();
  new LeaderWorkerSet(chart, 'llm', {
    ...shared,
    replicas: 2,
    size: 3,
    colocate: RACK,
    leader: wholeHost,
    workers: wholeHost,
  });
  const [leaders, workers] = fit().podSets.map(({ domains }) => domains.map(({ values }) => values[0]));
  expect([leaders, workers]).toEqual([
    ['#1', '#2'],
    ['#1', '#1', '#2', '#2'],
  ]);
});

test('a group larger than a rack fails', () => {
  const { app, chart, shared, wholeHost } = racks();
  new LeaderWorkerSet(chart, 'llm', { ...shared, size: 5, colocate: RACK, leader: wholeHost, workers: wholeHost });
  expect(rulesBrokenBy(app)).toEqual(['no-room-in-topology']);
});

test('with no leader of its own, a group needs no group name', () => {
  const { chart, shared, wholeHost, fit } = racks();
  const set = new LeaderWorkerSet(chart, 'llm', { ...shared, size: 4, colocate: RACK, workers: wholeHost });
  expect(specOf(set).leaderWorkerTemplate.workerTemplate.metadata.annotations).toEqual({
    'kueue.x-k8s.io/podset-required-topology': RACK,
  });
  expect(fit().podSets).toMatchObject([{ count: 4 }]);
});

test('`colocate` and a topology of its own conflict', () => {
  const { chart, shared } = racks();
  const props = { ...shared, size: 2, colocate: RACK, workers: { topology: { preferred: RACK } } };
  expect(refusal(() => new LeaderWorkerSet(chart, 'llm', props)).issues).toMatchObject([
    { path: ['workers', 'topology'] },
  ]);
});

test('a patch of the spec is checked', () => {
  const { app, chart, shared, wholeHost } = racks();
  new LeaderWorkerSet(chart, 'llm', { ...shared, size: 4, workers: wholeHost, spec: { replicas: 3 } });
  expect(rulesBrokenBy(app)).toEqual(['insufficient-quota']);
});

test('workers are refused in a group that has room for the leader alone', () => {
  const { chart, shared } = racks();
  const { issues } = refusal(() => new LeaderWorkerSet(chart, 'llm', { ...shared, size: 1, leader: {}, workers: {} }));
  expect(issues).toMatchObject([{ path: ['workers'] }]);
});
