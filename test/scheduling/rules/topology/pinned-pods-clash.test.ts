import { HOSTNAME_LABEL } from '../../../../src/scheduling/model/labels';
import {
  avoiding,
  type GroupParts,
  pool,
  QUEUED,
  rayCluster,
  spreading,
} from '../../../../src/scheduling/rules/examples';
import { RACK, topologyQueue, twoRacks } from '../../../../src/scheduling/rules/topology/examples';
import { checked } from '../../../support/findings';

const hostNetwork = { hostNetwork: true };
const workers = (replicas: number, cpu: string, pod: GroupParts['pod']) => ({
  group: { replicas },
  limits: { cpu },
  pod,
});

test.each([
  ['a host port, on one host', {}, workers(2, '2', hostNetwork), 'never', ['pinned-pods-clash']],
  ['a host port, on a host each', {}, workers(2, '5', hostNetwork), 'fits', []],
  ['a host port of two pod sets', hostNetwork, workers(1, '2', hostNetwork), 'never', ['pinned-pods-clash']],
  ['a host port of one pod', {}, workers(1, '2', hostNetwork), 'fits', []],
  ['more pods than ports', {}, workers(5, '2', hostNetwork), 'never', ['host-port-conflict']],
  ['anti-affinity, on one host', {}, workers(2, '2', avoiding(HOSTNAME_LABEL)), 'never', ['pinned-pods-clash']],
  ['anti-affinity, on a host each', {}, workers(2, '5', avoiding(HOSTNAME_LABEL)), 'fits', []],
  ['anti-affinity, in one rack', {}, workers(2, '5', avoiding(RACK)), 'never', ['pinned-pods-clash']],
  ['spread', {}, workers(2, '2', spreading(HOSTNAME_LABEL)), 'unknown', []],
])('pinned pods with %s', (_, head, group, verdict, rules) => {
  const report = checked([...twoRacks(), rayCluster({ metadata: QUEUED, head: { pod: head }, workers: group })]);
  const found = report.diagnostics.map(({ rule }) => rule).filter((rule) => /pinned|host-port/.test(rule));
  expect([report.workloads[0]?.verdict, found]).toEqual([verdict, rules]);
});

test('over several pools the domains are a guess, so the clash is a warning', () => {
  const pools = ['a', 'b'].map((name) => pool(name, { labels: { pool: 'fabric' } }));
  const cluster = rayCluster({ metadata: QUEUED, workers: workers(2, '2', hostNetwork) });
  const report = checked([...pools, ...topologyQueue([HOSTNAME_LABEL]), cluster]);
  expect(report.diagnostics.filter(({ rule }) => rule === 'pinned-pods-clash')).toMatchObject([
    { severity: 'warning' },
  ]);
  expect(report.workloads[0]?.verdict).toBe('unknown');
});
