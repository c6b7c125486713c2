import { node } from '../rig/cluster/nodes';
import { condition, type LiveObject, type Pod, reference } from '../rig/cluster/objects';
import { createStack } from '../rig/pulumi';
import type { Suite } from '../rig/suite';
import { poll } from '../rig/wait';
import { type RayCluster, scale } from './pulumi/autoscaler';
import { outcomeOf } from './pulumi/outcome';
import { examplePolicyPack, exampleProgram } from './pulumi/project';

const CLUSTER = reference('ray.io/v1', 'RayCluster', 'train', 'ml');
const SECRET = reference('v1', 'Secret', 'credentials', 'ml');
const API_KEY = 'correct-horse-battery';
const CONFLICT = 'field conflict';

/** Takes examples/pulumi through its life with the real CLI and provider. */
export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const { api } = plane;
  const tally = context.tally('the life of examples/pulumi');
  const allocatable = { cpu: 15, memory: '58Gi' };
  await api.create(node('linux-0', { labels: { 'kubernetes.io/os': 'linux' }, allocatable }));
  const stack = await createStack(plane, exampleProgram());
  await stack.setAllConfig({ apiKey: { value: API_KEY, secret: true }, wait: { value: 'true' } });
  const group = async (): Promise<unknown> => {
    const [first] = (await api.get<RayCluster>(CLUSTER))?.spec.workerGroupSpecs ?? [];
    return [first?.replicas, first?.maxReplicas];
  };
  const workers = async (): Promise<string[]> => {
    const pods = await api.list<Pod>('v1', 'Pod', { namespace: 'ml', labelSelector: 'ray.io/node-type=worker' });
    return pods.map(({ metadata }) => metadata.name).sort();
  };

  const preview = await stack.preview({ policyPacks: [examplePolicyPack()] });
  tally.compare('preview: the stack, the component and three objects', { create: 5 }, preview.changeSummary);
  tally.compare('after preview', undefined, await api.get(CLUSTER));

  const { outputs } = await stack.up();
  const made = await api.get<LiveObject>(CLUSTER);
  tally.compare('up waits for the cluster', 'True', made && condition(made, 'RayClusterProvisioned')?.status);
  const host = new URL(outputs.dashboard?.value).hostname.split('.');
  const service = await api.get(reference('v1', 'Service', host[0] ?? '', host[1]));
  tally.compare('the exported address is that of a Service', true, service !== undefined);
  const secret = await api.get<{ data: { apiKey: string } }>(SECRET);
  tally.compare('the secret arrives', btoa(API_KEY), secret?.data.apiKey);
  const state = JSON.stringify(await stack.exportStack(), (key, value) => (key === 'plaintext' ? undefined : value));
  tally.compare('the state has it only as a secret', false, state.includes(API_KEY) || state.includes(btoa(API_KEY)));

  await scale(api, CLUSTER, 3);
  const scaled = await poll(async () => (await workers()).length === 3 && workers(), 60_000);
  const { summary } = await stack.up({ refresh: true });
  tally.compare('up with no change, after scaling', { same: 5 }, summary.resourceChanges);

  await stack.setConfig('maxWorkers', { value: '6' });
  tally.compare('a change, after scaling', CONFLICT, await outcomeOf(stack.up(), CONFLICT));
  tally.compare('it leaves the group as it was', [3, 4], await group());

  await stack.setConfig('force', { value: 'true' });
  await stack.up();
  tally.compare('a forced change resets `replicas`', [0, 6], await group());
  tally.compare('and removes no worker', scaled, await workers());

  await stack.destroy();
  tally.compare('after destroy', [undefined, undefined], [await api.get(CLUSTER), await api.get(SECRET)]);
};
