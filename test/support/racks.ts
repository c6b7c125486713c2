import { App, Chart } from 'cdk8s';
import { checkApp, LabeledQueue, TaintedNodePool } from '../../src';
import { GPU_TAINT } from './constructs';

export const RACK = 'example.com/rack';
export const HOST = 'kubernetes.io/hostname';

/** An App with a queue over two racks of four hosts, each with 4 A100s, and the props of a pod that fills a host. */
export function racks() {
  const app = new App();
  const chart = new Chart(app, 'work', { namespace: 'ml' });
  const pool = new TaintedNodePool(chart, 'a100', {
    labels: { pool: 'a100' },
    taints: [GPU_TAINT],
    allocatable: { cpu: 47, memory: '320Gi', gpus: 4 },
    accelerator: 'A100',
    topology: [
      { label: RACK, size: 2 },
      { label: HOST, size: 4 },
    ],
  });
  const queue = new LabeledQueue(chart, 'research', { pools: [pool] });
  const fit = () => {
    const { diagnostics, workloads } = checkApp(app);
    expect(diagnostics).toEqual([]);
    expect(workloads[0]!.verdict).toBe('fits');
    return workloads[0]!;
  };
  return { app, chart, pool, queue, fit, shared: { queue, image: 'train:1' }, wholeHost: { pool, gpus: 4 } };
}
