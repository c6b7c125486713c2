// A small cluster whose nodes can share one machine, and what its author means by it.
import { App, Testing } from 'cdk8s';
import { configureApp, GpuWorkerGroup, RayClusterChart, WorkerGroup } from '../../../src';
import { RAY_VERSION } from '../../rig/ray';

const [MI, GI] = [2 ** 20, 2 ** 30];

/** What each node must offer. */
export const INTENDED_NODES = {
  headgroup: { resources: { memory: 4 * GI, 'node:__internal_head__': 1 }, labels: {} },
  plain: { resources: { CPU: 2, memory: 2 * GI, slot: 3 }, labels: { 'example.com/team': 'a_b.c' } },
  gpu: {
    resources: { CPU: 1, GPU: 2, memory: 4 * GI, 'accelerator_type:L4': 1 },
    labels: { 'ray.io/accelerator-type': 'L4', 'taint.rayfit/gpu': 'true', 'taint.rayfit/tier': 'reserved' },
  },
  spot: { resources: { CPU: 1, memory: GI, "it's $odd": 2 }, labels: { 'taint.rayfit/tier': 'spot' } },
};

export const STORE_BYTES = 80 * MI;

/** The groups where a task that passes each selector may run. */
export const INTENDED_LANDINGS = {
  default: ['plain'],
  spot: ['plain', 'spot'],
  gpuAlone: ['plain'],
  reservedGpu: ['gpu', 'plain'],
  anyTier: ['plain', 'spot'],
  encoder: ['gpu', 'plain', 'spot'],
};

function sharing(index: number, params = {}): { objectStoreMemory: string; rayStartParams: Record<string, number> } {
  const ports = {
    'metrics-export-port': 8080 + index,
    'dashboard-agent-listen-port': 9000 + index,
    // Ray waits only a few seconds for an agent that picks its own port.
    'dashboard-agent-grpc-port': 9100 + index,
    'runtime-env-agent-port': 9200 + index,
    'min-worker-port': 11_000 + 100 * index,
    'max-worker-port': 11_099 + 100 * index,
  };
  return { objectStoreMemory: String(STORE_BYTES), rayStartParams: { ...ports, ...params } };
}

export function render(kuberayVersion: string): unknown[] {
  const app = new App();
  // Nothing probes or scrapes these nodes.
  configureApp(app, { kuberayVersion, rules: { 'dashboard-unreachable': 'off', 'misdirected-metrics-port': 'off' } });
  const chart = new RayClusterChart(app, 'demo', {
    rayVersion: RAY_VERSION,
    head: sharing(0, { 'include-dashboard': false }),
    rayTolerations: {
      spot: [{ key: 'tier', values: ['spot'] }],
      gpuAlone: [{ key: 'gpu' }],
      reservedGpu: [{ key: 'gpu' }, { key: 'tier', values: ['reserved'] }],
      anyTier: [{ key: 'tier' }],
    },
    demands: { actors: [{ name: 'encoder', gpus: 1, tolerations: [{ key: 'gpu' }, { key: 'tier' }] }] },
  });
  new WorkerGroup(chart, 'plain', {
    ...sharing(1),
    cpu: '1500m',
    memory: '2Gi',
    rayResources: { slot: 3 },
    rayLabels: { 'example.com/team': 'a_b.c' },
    beforeStart: ['test -d /tmp'],
  });
  new GpuWorkerGroup(chart, 'gpu', {
    ...sharing(2),
    cpu: 1,
    memory: '4Gi',
    gpus: 2,
    accelerator: 'L4',
    rayTaints: { gpu: 'true', tier: 'reserved' },
  });
  new WorkerGroup(chart, 'spot', {
    ...sharing(3, { 'num-cpus': 1 }),
    cpu: 4,
    memory: '1Gi',
    rayResources: { "it's $odd": 2 },
    rayTaints: { tier: 'spot' },
  });
  return Testing.synth(chart);
}
