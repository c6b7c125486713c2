import type { Demands } from '../../../../src/scheduling/model/demands';
import { taintLabels } from '../../../../src/scheduling/ray/taints';
import {
  type GroupParts,
  patched,
  pool,
  rayCluster,
  rayJob,
  rayService,
} from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, demands } from '../../../../src/scheduling/rules/ray/shared';
import { checked } from '../../../support/findings';
import { rayFindings, said } from './support';

const head = { group: { rayStartParams: { 'num-cpus': '0' } } };
const cpu = {
  limits: { cpu: '4' },
  group: { groupName: 'cpu', replicas: 0, maxReplicas: 2, labels: { tier: 'spot' } },
};
const gpu = (group = {}): GroupParts => ({
  limits: { cpu: '8', memory: '16Gi', 'nvidia.com/gpu': '2' },
  group: { groupName: 'gpu', replicas: 0, maxReplicas: 2, labels: taintLabels({ gpu: 'true' }), ...group },
});
const parts = { ...AUTOSCALING, head, workers: [cpu, gpu()] };
const onGpu = { name: 'x', tolerations: [{ key: 'gpu' }] };

test.each<[Demands, string]>([
  [{ tasks: [{ name: 'x', count: 8 }] }, ''],
  [{ tasks: [{ ...onGpu, gpus: 2, memory: '16Gi' }] }, ''],
  [{ tasks: [{ name: 'x', gpus: 1 }] }, 'error unschedulable-demand'],
  [{ tasks: [{ ...onGpu, gpus: 3 }] }, 'error unschedulable-demand'],
  [{ tasks: [{ name: 'x', rayResources: { constructor: 1 } }] }, 'error unschedulable-demand'],
  [{ tasks: [{ name: 'x', labelSelector: { tier: '!spot' } }] }, 'error unschedulable-demand'],
  [{ tasks: [{ name: 'x', labelSelector: { tier: 'gold' }, fallbacks: [{ labelSelector: {} }] }] }, ''],
  [{ tasks: [{ name: 'x', labelSelector: { 'ray.io/node-group': 'cpu' } }] }, 'warning unscalable-from-zero'],
  [{ tasks: [{ ...onGpu, gpus: 1, accelerator: 'L4' }] }, 'warning unscalable-from-zero'],
  [{ tasks: [{ name: 'x', count: 9 }] }, 'warning demand-exceeds-cluster'],
  [{ actors: [{ name: 'x', count: 9, cpu: 1 }] }, 'error demand-exceeds-cluster'],
  [{ actors: [{ name: 'x', count: 2147483647 }] }, ''],
  [{ actors: [{ name: 'x', count: 80, cpu: 0.1 }] }, ''],
  [{ actors: [{ ...onGpu, count: 5, gpus: 0.6 }] }, 'error demand-exceeds-cluster'],
  [
    {
      actors: [
        { name: 'x', count: 5, cpu: 1 },
        { name: 'y', count: 5, cpu: 1 },
      ],
    },
    'warning demand-exceeds-cluster',
  ],
  [{ placementGroups: [{ ...onGpu, bundles: [{ count: 4, gpus: 1 }] }] }, ''],
  [{ placementGroups: [{ ...onGpu, bundles: [{ count: 3, gpus: 1 }, { gpus: 2 }] }] }, 'error demand-exceeds-cluster'],
  [
    { placementGroups: [{ ...onGpu, strategy: 'STRICT_PACK', bundles: [{ count: 3, gpus: 1 }] }] },
    'error unschedulable-demand',
  ],
  [
    { placementGroups: [{ ...onGpu, strategy: 'STRICT_SPREAD', bundles: [{ count: 3, gpus: 1 }] }] },
    'error demand-exceeds-cluster',
  ],
  [{ placementGroups: [{ ...onGpu, strategy: 'SPREAD', bundles: [{ count: 3, gpus: 1 }] }] }, ''],
  [
    { placementGroups: [{ name: 'x', bundles: [{ cpu: 1 }, { cpu: 1, labelSelector: { tier: 'gold' } }] }] },
    'error unschedulable-demand',
  ],
  [{ placementGroups: [{ name: 'x', bundles: [{ cpu: 0 }] }] }, 'error invalid-demand'],
  [
    {
      placementGroups: [
        {
          name: 'x',
          strategy: 'STRICT_PACK',
          bundles: ['a', 'b'].map((tier) => ({ cpu: 1, labelSelector: { tier } })),
        },
      ],
    },
    'error invalid-demand',
  ],
  [{ tasks: [{ name: 'x', gpus: 1.5 }] }, 'error invalid-demand'],
  [{ tasks: [{ name: 'x', cpu: 0.00001 }] }, 'error invalid-demand'],
  [{ tasks: [{ name: 'x', memory: '-1Gi' }] }, 'error invalid-demand'],
  [{ tasks: [{ name: 'x', rayResources: { GPU: 1 } }] }, 'error invalid-demand'],
  [{ tasks: [{ name: 'x' }], actors: [{ name: 'x' }] }, 'error invalid-demand'],
  [{ tasks: [{ name: 'x', labelSelector: { tier: 'in(spot, gold)' } }] }, 'warning invalid-demand'],
  [
    {
      sharedObjects: [
        { name: 'a', size: '1Gi' },
        { name: 'b', size: '1Gi' },
      ],
    },
    'error objects-exceed-store',
  ],
])('%j gives "%s"', (lists, expected) => {
  expect(said([rayCluster(parts), demands(lists)])).toBe(expected);
});

test('the nearest group is named, with what it lacks', () => {
  const [finding] = rayFindings([rayCluster(parts), demands({ actors: [{ ...onGpu, gpus: 4 }] })]);
  expect(finding).toMatchObject({ object: { kind: 'Demands' }, path: 'spec.actors[0]' });
  expect(finding?.notes).toEqual(['it needs CPU 1, GPU 4', 'nearest: group `gpu` has `GPU` 2, not 4']);
});

test.each([
  [undefined, 'warning unschedulable-demand'],
  ['T4', 'warning unschedulable-demand'],
  ['L4', ''],
])('an accelerator type is never disproved, and a stated %s gives "%s"', (type, expected) => {
  const workers = gpu({ minReplicas: 1, labels: type && { 'ray.io/accelerator-type': type } });
  const actors = [{ name: 'x', gpus: 1, accelerator: 'L4' }];
  expect(said([rayCluster({ ...parts, workers }), demands({ actors })])).toBe(expected);
});

test('what a script of the user may change is not checked', () => {
  const workers = {
    metadata: { annotations: { 'ray.io/overwrite-container-cmd': 'true' } },
    container: { command: ['/start.sh'] },
  };
  const objects = [rayCluster({ workers }), demands({ tasks: [{ name: 'x', rayResources: { slot: 1 } }] })];
  expect(said(objects)).toBe('');
  expect(checked(objects).unchecked).toEqual([expect.stringContaining('only a running node can tell')]);
});

test.each([
  ['rayproject/ray:2.56.0', 'error unschedulable-demand'],
  ['example.com/app:1', ''],
])('a label that a variable of the image %s could set gives "%s"', (image, expected) => {
  const tasks = [{ name: 'x', labelSelector: { 'ray.io/market-type': 'spot' } }];
  expect(said([rayCluster({ workers: { container: { image } } }), demands({ tasks })])).toBe(expected);
});

describe('a Demands document', () => {
  const document = demands({ tasks: [{ name: 'x', gpus: 1 }] });

  test('must name one workload of its namespace', () => {
    expect(said([rayCluster({ metadata: { namespace: 'ml' } }), document])).toBe('error demands-without-workload');
    expect(said([rayCluster(), rayJob(), document])).toBe('error demands-without-workload');
    expect(said([document])).toBe('warning demands-without-workload');
  });

  test('follows a job to the cluster that it selects', () => {
    const job = rayJob({ spec: { rayClusterSpec: undefined, clusterSelector: { 'ray.io/cluster': 'shared' } } });
    expect(said([job, rayCluster({ metadata: { name: 'shared' } }), document])).toBe('error unschedulable-demand');
    expect(said([job, document])).toBe('');
  });

  test('is read strictly', () => {
    const misspelt = patched({ ...document }, { spec: { tasks: [{ name: 'x', gpu: 1 }] } });
    expect(checked([rayCluster(), misspelt]).diagnostics).toMatchObject([
      { rule: 'unknown-field', help: expect.stringContaining('`gpus`') },
    ]);
  });
});

describe('implicit demands', () => {
  const serving = (deployment: object, workers: GroupParts[] = parts.workers) => {
    const serveConfigV2 = JSON.stringify({
      applications: [{ name: 'app', import_path: 'model:app', deployments: [{ name: 'Model', ...deployment }] }],
    });
    return said([rayService({ ...parts, workers, spec: { serveConfigV2 } })]);
  };
  const oneGpu = { ray_actor_options: { num_gpus: 1 } };

  test.each<[object, string]>([
    [{ num_replicas: 1000 }, ''],
    [{ num_replicas: 'auto', ...oneGpu }, ''],
    [{ ray_actor_options: 7, placement_group_bundles: 'x' }, ''],
    [{ ray_actor_options: { num_gpus: 4 } }, 'warning unschedulable-demand'],
    [{ autoscaling_config: { min_replicas: 0 }, ray_actor_options: { num_gpus: 4 } }, 'warning unschedulable-demand'],
    [{ num_replicas: 5, ...oneGpu }, 'warning demand-exceeds-cluster'],
    [{ autoscaling_config: { max_replicas: 5 }, ...oneGpu }, 'warning demand-exceeds-cluster'],
    [{ num_replicas: 3, max_replicas_per_node: 1, ...oneGpu }, 'warning demand-exceeds-cluster'],
    [
      { placement_group_bundles: [{ GPU: 2 }, { GPU: 1 }], placement_group_strategy: 'STRICT_PACK' },
      'warning unschedulable-demand',
    ],
    [{ ray_actor_options: { num_cpus: 1 } }, 'warning demand-strays-onto-gpus'],
    [{ ray_actor_options: { label_selector: { 'taint.rayfit/gpu': '!true' } } }, ''],
  ])('the Serve deployment %j gives "%s"', (deployment, expected) => expect(serving(deployment)).toBe(expected));

  test('do not stray onto a group with no taint', () => {
    expect(serving({ ray_actor_options: { num_cpus: 1 } }, [cpu, gpu({ labels: undefined })])).toBe('');
  });

  test("include a job's entrypoint", () => {
    expect(said([rayJob({ ...parts, spec: { entrypointNumGpus: 2 } })])).toBe('');
    expect(said([rayJob({ ...parts, spec: { entrypointResources: '{"slot": 1}' } })])).toBe(
      'warning unschedulable-demand',
    );
  });
});

test.each<[string, GroupParts, object]>([
  ['has no CPUs', gpu({ labels: undefined, rayStartParams: { 'num-cpus': '0' } }), {}],
  ['is excluded by the selector', gpu({ labels: undefined }), { labelSelector: { tier: 'spot' } }],
  ['is tolerated', gpu(), onGpu],
])('work does not stray onto a GPU group that %s', (_, group, task) => {
  expect(said([rayCluster({ ...parts, workers: [cpu, group] }), demands({ tasks: [{ name: 'x', ...task }] })])).toBe(
    '',
  );
});

test('a taint needs a value', () => {
  expect(said([rayCluster({ workers: gpu({ labels: taintLabels({ gpu: '' }) }) })])).toBe(
    'warning ineffective-ray-taint',
  );
});

test('a large worker is left to placement once pools are known', () => {
  const cluster = rayCluster({ workers: { limits: { cpu: '16', memory: '200Gi' } } });
  expect(said([cluster, pool('big', { allocatable: { cpu: 64, memory: '500Gi' } })])).toBe('');
});

test.each<[Demands, string]>([
  [{ tasks: [{ ...onGpu, gpus: 1 }] }, ''],
  [{ tasks: [{ name: 'x', gpus: 1 }] }, 'error unschedulable-demand'],
])('a taint among the start params, as KubeRay 1.4 needs it, counts for %j', (declared, expected) => {
  const tainted = gpu({ labels: undefined, replicas: 1, rayStartParams: { labels: 'taint.rayfit/gpu=true' } });
  expect(said([rayCluster({ head, workers: tainted }), demands(declared)], { kuberayVersion: '1.4' })).toBe(expected);
});
