import { App, Chart } from 'cdk8s';
import { checkApp, NodePool, PropsError, RayClusterChart, type RayClusterChartProps, TaintedNodePool } from '../../src';

export const GPU_TAINT = { key: 'nvidia.com/gpu', value: 'present', effect: 'NoSchedule' } as const;

/** An App with a CPU pool of 4 nodes and a tainted pool of 8 nodes with 4 A100s each. */
export function platform(app = new App()) {
  const chart = new Chart(app, 'platform');
  const cpu = new NodePool(chart, 'cpu', {
    labels: { pool: 'cpu' },
    allocatable: { cpu: 15, memory: '58Gi' },
    maxNodes: 4,
  });
  const a100 = new TaintedNodePool(chart, 'a100', {
    labels: { pool: 'a100' },
    taints: [GPU_TAINT],
    allocatable: { cpu: 47, memory: '320Gi', gpus: 4 },
    accelerator: 'A100',
    maxNodes: 8,
  });
  return { app, chart, cpu, a100 };
}

export function rayCluster(app = new App(), props: Partial<RayClusterChartProps> = {}) {
  return new RayClusterChart(app, 'demo', { rayVersion: '2.56.0', ...props });
}

/** The rendered spec of a construct's object. */
export function specOf(construct: { apiObject?: { toJson(): any } }) {
  return construct.apiObject!.toJson().spec;
}

export function rulesBrokenBy(app: App) {
  return checkApp(app).diagnostics.map(({ rule }) => rule);
}

/** The `PropsError` that `make` throws. */
export function refusal(make: () => unknown): PropsError {
  try {
    make();
  } catch (error) {
    if (error instanceof PropsError) return error;
    throw error;
  }
  throw new Error('the props were accepted');
}
