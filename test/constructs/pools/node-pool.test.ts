import { App, Chart, Testing } from 'cdk8s';
import { NodePool, TaintedNodePool } from '../../../src';
import { GPU_TAINT, platform, rulesBrokenBy, specOf } from '../../support/constructs';

const machine = { cpu: 8, memory: '32Gi' };
const nodeClassRef = { group: 'karpenter.k8s.aws', kind: 'EC2NodeClass', name: 'default' };

test('pools render nothing, and select by no label but their own', () => {
  const { chart, a100 } = platform();
  expect(Testing.synth(chart)).toEqual([]);
  expect(a100.nodeSelector).toEqual({ pool: 'a100' });
});

test('a provider gives the name label, and the label and taint of spot nodes', () => {
  const pool = new NodePool(new App(), 'id', { name: 'cheap', provider: 'aks', spot: true, machine });
  const spot = 'kubernetes.azure.com/scalesetpriority';
  expect(pool.nodeSelector).toEqual({ 'kubernetes.azure.com/agentpool': 'cheap', [spot]: 'spot' });
  expect(pool.tolerations).toMatchObject([{ key: spot, value: 'spot' }]);
});

test('the checker judges an incomplete pool', () => {
  const app = new App();
  new NodePool(app, 'cpu', { allocatable: machine });
  expect(rulesBrokenBy(app)).toEqual(['invalid-node-pool']);
});

test('it renders a Karpenter NodePool when asked', () => {
  const app = new App();
  const pool = new TaintedNodePool(new Chart(app, 'c', { namespace: 'ml' }), 'l4', {
    taints: [GPU_TAINT],
    machine,
    spot: true,
    maxNodes: 3,
    karpenter: { nodeClassRef, instanceTypes: ['g6.2xlarge'], spec: { weight: 5 } },
  });
  const requirements = [{ values: ['g6.2xlarge'] }, { key: 'karpenter.sh/capacity-type', values: ['spot'] }];
  expect(specOf(pool)).toMatchObject({
    weight: 5,
    limits: { nodes: '3' },
    template: { spec: { taints: [GPU_TAINT], requirements } },
  });
  expect(pool.nodeSelector).toMatchObject({ 'karpenter.sh/nodepool': 'l4' });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test.each([
  [{ name: 'cpu' }, 'a second pool named `cpu`'],
  [{ taints: [GPU_TAINT] }, 'use `TaintedNodePool`'],
  [{ provider: 'gke', karpenter: { nodeClassRef } }, 'conflicts with `karpenter`'],
])('%j is refused', (props: any, message) => {
  expect(() => new NodePool(platform().chart, 'other', { machine, ...props })).toThrow(message);
});

test.each([
  [{ labels: { a: 'b' } }, '`allocatable` is required'],
  [{ labels: { a: 'b' }, allocatable: machine, spot: true }, '`spot` has no effect without a `provider`'],
  [{ machine, karpenter: { nodeClassRef } }, '`scope` is in no chart'],
])('%j is refused', (props, message) => {
  expect(() => new NodePool(new App(), 'pool', props)).toThrow(message);
});
