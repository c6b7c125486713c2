// Real Ray nodes, started by the commands that the constructs lead to.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { type RayClusterView, rayClustersOf, type RayGroup } from '../../src/scheduling/kuberay/cluster';
import { analyze } from '../../src/scheduling/analysis';
import type { Target } from '../../src/scheduling/options';
import { HEAD_GROUP_NAME, rayNodeOf } from '../../src/scheduling/ray/node';
import { expandAsKubelet } from '../../src/scheduling/ray/shell/quote';
import { contextOf, startsOfCluster } from '../../src/scheduling/ray/start';
import { containerCommand } from '../../src/scheduling/ray/start/command';
import { hasFlag, START_FLAGS } from '../../src/scheduling/ray/start/flags';
import { LOOPBACK } from '../rig/loopback';
import { askRay, RAY_VERSION } from '../rig/ray';
import type { Suite, SuiteContext, Tally } from '../rig/suite';
import { INTENDED_LANDINGS, INTENDED_NODES, render, STORE_BYTES } from './ray-start/chart';

interface Node {
  readonly resources: Record<string, number>;
  readonly labels: Record<string, string>;
}

interface Answers {
  readonly nodes: Record<string, Node>;
  readonly landings: Record<string, { pinned: string[]; spread: string[] }>;
}

/** The oldest and the newest target, which pass labels and resources to Ray in different ways. */
const TARGETS = ['1.4', '1.7'];

/** Keeps a busy machine from timing Ray out, and Ray from starting workers that no task needs. */
const PATIENCE = {
  RAY_raylet_start_wait_time_s: '120',
  RAY_agent_register_timeout_ms: '600000',
  RAY_worker_register_timeout_seconds: '600',
  RAY_health_check_failure_threshold: '100',
  RAY_enable_worker_prestart: 'false',
  RAY_prestart_worker_first_driver: 'false',
};

export const run: Suite = async (context) => {
  await compareFlags(context.tally('flags of `ray start`'));
  for (const kuberayVersion of TARGETS) await compareCluster(kuberayVersion, context);
};

async function compareFlags(tally: Tally): Promise<void> {
  const real = await askRay<Record<string, object>>(join(__dirname, 'ray-start', 'flags.py'), '{}');
  for (const name of new Set([...START_FLAGS.keys(), ...Object.keys(real)])) {
    const flag = START_FLAGS.get(name);
    const isThere = flag !== undefined && hasFlag(flag, RAY_VERSION);
    // Ray takes `--resources` as text, and reads the JSON itself.
    const type = name === 'resources' ? 'text' : flag?.type;
    const expected = isThere ? { type, ...(flag?.choices && { choices: flag.choices }) } : undefined;
    if (isThere === undefined) tally.skip('rayfit cannot tell whether this release has it');
    else tally.compare(name, expected, real[name], real[name] ? 'present' : 'removed');
  }
}

async function compareCluster(kuberayVersion: string, context: SuiteContext): Promise<void> {
  const { scope } = analyze(render(kuberayVersion), { kuberayVersion });
  const [cluster] = rayClustersOf(scope);
  if (!cluster) throw new Error('the chart renders no cluster');
  const auth = cluster.spec.value.authOptions && { RAY_AUTH_MODE: 'token', RAY_AUTH_TOKEN: randomUUID() };
  const containers = cluster.groups.map((group) => containerOf(cluster, group, scope.target));
  // The driver runs as if in the head's container.
  const env = { ...PATIENCE, ...auth, ...containers[0]?.env };
  const script = join(__dirname, 'ray-start', 'cluster.py');
  const { nodes, landings } = await askRay<Answers>(script, JSON.stringify(containers), env);

  const tally = (title: string): Tally => context.tally(`${title}, rendered for KubeRay ${kuberayVersion}`);
  const [intended, read, tasks] = [tally('nodes as intended'), tally('nodes as checked'), tally('tasks')];
  for (const [name, { resources, labels }] of Object.entries(INTENDED_NODES)) {
    const expected = { resources, labels: { ...labels, 'ray.io/node-group': name } };
    intended.compare(name, [expected, STORE_BYTES], [stated(nodes[name]), nodes[name]?.resources.object_store_memory]);
  }
  for (const start of startsOfCluster(cluster, scope.target)) {
    const { resources, labels } = rayNodeOf(start);
    const offered = Object.fromEntries([...resources].filter(([, amount]) => amount > 0));
    read.compare(start.group.name, { resources: offered, labels }, stated(nodes[nameOf(start.group)]));
  }
  for (const [name, groups] of Object.entries(INTENDED_LANDINGS)) {
    const strays = landings[name]?.spread.filter((group) => !groups.includes(group));
    tasks.compare(name, { pinned: groups, strays: [] }, { pinned: landings[name]?.pinned, strays });
  }
}

function nameOf(group: RayGroup): string {
  return group.isHead ? HEAD_GROUP_NAME : group.name;
}

function containerOf(
  cluster: RayClusterView,
  group: RayGroup,
  target: Target,
): { name: string; command: string[]; env: Record<string, string> } {
  const name = nameOf(group);
  const own = (group.container.value?.env ?? []).map((each) => [
    each.name,
    expandAsKubelet(each.value ?? '', () => undefined),
  ]);
  const env = { RAY_NODE_TYPE_NAME: name, ...Object.fromEntries(own) };
  const command = containerCommand(group.spec.value, {
    ...contextOf(cluster, group, target),
    headAddress: `${LOOPBACK}:6379`,
  });
  return { name, env, command: command.map((word) => expandAsKubelet(word, (key) => env[key])) };
}

/** A node without what Ray adds to every one. */
function stated(node: Node | undefined): Node | undefined {
  const without = <Value>(map: Record<string, Value>, ...keys: string[]): Record<string, Value> =>
    Object.fromEntries(Object.entries(map).filter(([key]) => !keys.includes(key)));
  return (
    node && {
      resources: without(node.resources, `node:${LOOPBACK}`, 'object_store_memory'),
      labels: without(node.labels, 'ray.io/node-id'),
    }
  );
}
