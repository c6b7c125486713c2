import { pool } from '../../../../src/scheduling/rules/examples';
import { findingsOf } from '../../../support/findings';

const size = { cpu: 8, memory: '32Gi' };
const [rack, host] = [
  { label: 'rack', size: 2 },
  { label: 'kubernetes.io/hostname', size: 4 },
];

test.each([
  ['has no size', { allocatable: undefined }],
  ['has both', { machine: size }],
  ['no `provider`', { allocatable: undefined, machine: size }],
  ['would offer 0 of `memory`', { allocatable: undefined, provider: 'gke', machine: { cpu: 8, memory: 32 } }],
  ['not the name of a device', { gpuResource: 'gpu' }],
  ['the label value `a b`', { labels: { pool: 'a b' } }],
  ['the taint key `a=b`', { taints: [{ key: 'a=b', effect: 'NoSchedule' }] }],
  ['listed twice', { maxNodes: undefined, topology: [rack, rack] }],
  ['not the last', { maxNodes: undefined, topology: [host, rack] }],
  ['has 8 hosts', { maxNodes: 4, topology: [rack, host] }],
  ['has 2 equal domains', { maxNodes: 3, topology: [rack] }],
])('%s', (phrase, spec) => {
  expect(findingsOf('invalid-node-pool', [pool('a', spec)])).toMatchObject([
    { message: expect.stringContaining(phrase) },
  ]);
});
