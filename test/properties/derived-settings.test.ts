import { App, Chart } from 'cdk8s';
import fc from 'fast-check';
import { checkApp, LabeledQueue, NodePool, RayClusterChart, TaintedNodePool, WorkerGroup } from '../../src';
import { holds } from '../support/property';

const RACK = 'example.com/rack';
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });

const poolWithGroup = fc.record({
  provider: maybe(fc.constantFrom('gke' as const, 'eks' as const, 'aks' as const, 'karpenter' as const)),
  labelKey: fc.constantFrom('pool', 'tier', 'example.com/kind'),
  spot: fc.boolean(),
  taints: fc.subarray([
    { key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' as const },
    { key: 'dedicated', effect: 'NoExecute' as const },
    { key: 'rather-not', effect: 'PreferNoSchedule' as const },
  ]),
  gpus: fc.constantFrom(0, 1, 8),
  gpuResource: maybe(fc.constantFrom('amd.com/gpu', 'google.com/tpu', 'nvidia.com/mig-1g.5gb')),
  cpu: fc.integer({ min: 2, max: 64 }),
  racks: maybe(fc.integer({ min: 1, max: 3 })),
  hosts: fc.integer({ min: 1, max: 4 }),
  autoscales: fc.boolean(),
  inOneRack: fc.boolean(),
});

const platforms = fc.record({
  pools: fc.array(poolWithGroup, { minLength: 1, maxLength: 3 }),
  isQueued: fc.boolean(),
  rayVersion: fc.constantFrom('2.44.0', '2.49.0', '2.56.0'),
});

holds(
  'a group that fills its pool exactly passes the check, on that pool',
  100,
  platforms,
  ({ pools, isQueued, rayVersion }) => {
    const app = new App();
    const chart = new Chart(app, 'platform');
    const system = new NodePool(chart, 'system', {
      labels: { role: 'system' },
      allocatable: { cpu: 4, memory: '16Gi' },
      maxNodes: 1,
    });
    const made = pools.map(({ provider, labelKey, spot, taints, gpus, gpuResource, cpu, racks, hosts }, index) => {
      const topology = racks
        ? [
            { label: RACK, size: racks },
            { label: 'kubernetes.io/hostname', size: hosts },
          ]
        : undefined;
      const props = {
        ...(provider ? { provider, spot } : { labels: { [labelKey]: `p${index}` } }),
        ...(gpus > 0 && { gpuResource, accelerator: 'X1' }),
        allocatable: { cpu, memory: `${4 * cpu}Gi`, gpus },
        ...(topology ? { topology } : { maxNodes: hosts }),
      };
      return taints.length > 0
        ? new TaintedNodePool(chart, `p${index}`, { ...props, taints })
        : new NodePool(chart, `p${index}`, props);
    });
    const queue = isQueued ? new LabeledQueue(chart, 'team', { namespace: 'ml', pools: [...made, system] }) : undefined;
    const cluster = new RayClusterChart(app, 'demo', { rayVersion, queue, head: { pool: system } });
    pools.forEach(({ gpus, cpu, racks, hosts, autoscales, inOneRack }, index) => {
      const topology = queue && racks && inOneRack ? { required: RACK } : undefined;
      const all = topology ? hosts : hosts * (racks ?? 1);
      const replicas = autoscales ? { min: all, max: all } : all;
      new WorkerGroup(cluster, `g${index}`, { pool: made[index], gpus, cpu, memoryPerCpu: '4Gi', replicas, topology });
    });

    const { diagnostics, workloads } = checkApp(app);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(workloads[0]).toMatchObject({
      verdict: 'fits',
      podSets: [system, ...made].map(({ name }) => ({ pools: [name] })),
    });
  },
);
