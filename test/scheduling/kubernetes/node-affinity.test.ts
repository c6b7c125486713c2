import type { NodeSelectorTerm } from '../../../src/imports/types';
import { type LabelledNodes, selectsNodes } from '../../../src/scheduling/kubernetes/node-affinity';

const nodes: LabelledNodes = {
  labels: { pool: 'a', cores: '8' },
  hosts: [{ name: 'n1', hostname: 'host-1' }],
  openLabel: (key) => ({ zone: [], arch: [{ key, operator: 'In', values: ['amd64', 'arm64'] }] })[key],
};

const requiring = (...nodeSelectorTerms: NodeSelectorTerm[]) => ({
  affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } },
});
const term = (key: string, operator: string, ...values: string[]) => ({
  matchExpressions: [{ key, operator, values }],
});

test.each([
  [term('pool', 'In', 'a', 'b'), 'yes'],
  [term('pool', 'In', 'A'), 'no'],
  [term('other', 'NotIn', 'a'), 'yes'],
  [term('other', 'Exists'), 'no'],
  [term('other', 'DoesNotExist'), 'yes'],
  [term('cores', 'Gt', '7'), 'yes'],
  [term('cores', 'Gt', '8'), 'no'],
  [term('cores', 'Lt', 'ten'), 'no'],
  [term('pool', 'Lt', '9'), 'no'],
  [term('zone', 'In', 'east'), 'maybe'],
  [term('arch', 'In', 'arm64'), 'maybe'],
  [term('arch', 'In', 'amd64', 'arm64'), 'yes'],
  [term('arch', 'In', 'riscv'), 'no'],
  [{ matchFields: [{ key: 'metadata.name', operator: 'In', values: ['n1'] }] }, 'yes'],
  [{ matchFields: [{ key: 'metadata.name', operator: 'In', values: ['host-1'] }] }, 'no'],
  [{}, 'no'],
])('%j gives %s', (only, expected) => {
  expect(selectsNodes(requiring(only), nodes)).toBe(expected);
});

test('terms are alternatives, and the selector holds beside each', () => {
  const either = requiring({}, term('pool', 'In', 'a'));
  expect(selectsNodes(either, nodes)).toBe('yes');
  expect(selectsNodes({ ...either, nodeSelector: { cores: '4' } }, nodes)).toBe('no');
});

test('an unknown label cannot have two values at once', () => {
  expect(selectsNodes({ ...requiring(term('zone', 'In', 'east')), nodeSelector: { zone: 'west' } }, nodes)).toBe('no');
});
