import { HOSTNAME_LABEL } from '../../../../src/scheduling/model/labels';
import { avoiding, type GroupParts, QUEUED, rayCluster, spreading } from '../../../../src/scheduling/rules/examples';
import { RACK, twoRacks } from '../../../../src/scheduling/rules/topology/examples';
import { checked } from '../../../support/findings';

const hostNetwork = { hostNetwork: true };
const workers = (replicas: number, cpu: string, pod: GroupParts['pod']) => ({
  group: { replicas },
  limits: { cpu },
  pod,
});

test.each([
  ['a host port, on one host', {}, workers(2, '2', hostNetwork), 'unknown', ['pinned-pods-clash']],
  ['a host port, on a host each', {}, workers(2, '5', hostNetwork), 'fits', []],
  ['a host port of two pod sets', hostNetwork, workers(1, '2', hostNetwork), 'unknown', ['pinned-pods-clash']],
  ['a host port of one pod', {}, workers(1, '2', hostNetwork), 'fits', []],
  ['more pods than ports', {}, workers(5, '2', hostNetwork), 'never', ['host-port-conflict']],
  ['anti-affinity, on one host', {}, workers(2, '2', avoiding(HOSTNAME_LABEL)), 'unknown', ['pinned-pods-clash']],
  ['anti-affinity, on a host each', {}, workers(2, '5', avoiding(HOSTNAME_LABEL)), 'fits', []],
  ['anti-affinity, in one rack', {}, workers(2, '5', avoiding(RACK)), 'unknown', ['pinned-pods-clash']],
  ['spread', {}, workers(2, '2', spreading(HOSTNAME_LABEL)), 'unknown', []],
])('pinned pods with %s', (_, head, group, verdict, rules) => {
  const report = checked([...twoRacks(), rayCluster({ metadata: QUEUED, head: { pod: head }, workers: group })]);
  const found = report.diagnostics.map(({ rule }) => rule).filter((rule) => /pinned|host-port/.test(rule));
  expect([report.workloads[0]?.verdict, found]).toEqual([verdict, rules]);
});
