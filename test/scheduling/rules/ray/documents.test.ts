import { type GroupParts, rayJob, rayService } from '../../../../src/scheduling/rules/examples';
import { rayFindings, said } from './support';

const LARGE = { limits: { cpu: '8', 'nvidia.com/gpu': '2' } };

function serving(applications: object[], workers: GroupParts = LARGE, cluster = {}) {
  const complete = applications.map((application) => ({ import_path: 'model:app', ...application }));
  return rayService({ cluster, workers, spec: { serveConfigV2: JSON.stringify({ applications: complete }) } });
}
const deploying = (deployment: object) => [{ deployments: [{ name: 'Model', ...deployment }] }];
const bundled = (ray_actor_options: object, ...placement_group_bundles: object[]) =>
  deploying({ ray_actor_options, placement_group_bundles });

test.each<[object[], string]>([
  [[{ import_path: undefined }], 'an unnamed application has no valid `import_path`'],
  [[{ name: 'a', import_path: 'model' }], 'application `a` has no valid `import_path`'],
  [[{ name: 'a' }, { name: 'b' }], 'two applications have the `route_prefix` `/`'],
  [[{ route_prefix: '/a' }, { route_prefix: '/b' }], 'two applications have the `name` `default`'],
  [[{ runtime_env: { working_dir: './src' } }], 'has a local path'],
  [[{ runtime_env: { env_vars: { DEBUG: true } } }], '`DEBUG` a value that is not a string'],
  [deploying({ ray_actor_options: { num_gpus: 1.5 } }), 'deployment `Model` asks for 1.5 GPUs'],
  [deploying({ max_replicas_per_node: 1, placement_group_bundles: [{ CPU: 1 }] }), 'both `max_replicas_per_node`'],
  [bundled({}, { CPU: 1 }, { CPU: 0 }), 'a bundle that reserves nothing'],
  [bundled({ num_gpus: 1 }, { CPU: 1 }, { GPU: 1 }), 'more `GPU` than its first bundle'],
])('Serve refuses %j', (applications, text) => {
  expect(rayFindings([serving(applications)])).toMatchObject([
    { rule: 'refused-serve-config', path: 'spec.serveConfigV2', message: expect.stringContaining(text) },
  ]);
});

test.each<[object[]]>([
  [[{ import_path: 'pkg.model.app', runtime_env: { working_dir: 's3://bucket/code.zip' } }]],
  [['a', 'b'].map((name) => ({ name, route_prefix: null }))],
  [deploying({ num_replicas: 1, autoscaling_config: null, ray_actor_options: { num_gpus: 0.5 } })],
  [bundled({ num_cpus: 2 }, { CPU: 2 }, { GPU: 1 })],
])('Serve takes %j', (applications) => {
  expect(said([serving(applications)])).toBe('');
});

test.each([
  ['env_vars: { CACHE: yes }', 'warning refused-runtime-env'],
  ['env_vars: [A=1]', 'warning refused-runtime-env'],
  ['pip: [torch]\nuv: [numpy]', 'warning refused-runtime-env'],
  ['pip: [torch]\nconda: null\nplugin: 1\nenv_vars: { CACHE: "yes" }', ''],
])('the runtime environment %j gives "%s"', (runtimeEnvYAML, expected) => {
  expect(said([rayJob({ spec: { runtimeEnvYAML } })])).toBe(expected);
});

test('a type that Ray never detects must be stated as a resource', () => {
  const applications = deploying({ ray_actor_options: { num_gpus: 1, accelerator_type: 'A100-80G' } });
  const stating = (group: Record<string, unknown>) => said([serving(applications, { ...LARGE, group })]);
  expect(stating({ labels: { 'ray.io/accelerator-type': 'A100-80G' } })).toBe('warning unschedulable-demand');
  expect(stating({ resources: { 'accelerator_type:A100-80G': '1' } })).toBe('');
});

test('the variable that turns autoscaler v2 off also turns off scaling by label', () => {
  const applications = deploying({ ray_actor_options: { label_selector: { tier: 'spot' } } });
  const env = [{ name: 'RAY_enable_autoscaler_v2', value: '0' }];
  const cluster = {
    enableInTreeAutoscaling: true,
    headGroupSpec: { template: { spec: { containers: [{ name: 'ray', image: 'ray', env, resources: LARGE }] } } },
  };
  const workers = { group: { labels: { tier: 'spot' } } };
  expect(said([serving(applications, workers, cluster)])).toBe('warning selector-ignored-by-autoscaler');
});
