// Real Ray nodes, started by the commands that the constructs lead to.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { rayClustersOf } from '../../src/scheduling/kuberay/cluster';
import { analyze } from '../../src/scheduling/analysis';
import { rayNodeOf } from '../../src/scheduling/ray/node';
import { startsOfCluster } from '../../src/scheduling/ray/start';
import { hasFlag, START_FLAGS } from '../../src/scheduling/ray/start/flags';
import { LOOPBACK } from '../rig/loopback';
import { askRay, RAY_VERSION } from '../rig/ray';
import type { Suite, SuiteContext, Tally } from '../rig/suite';
import { INTENDED_LANDINGS, INTENDED_NODES, render, STORE_BYTES } from './ray-start/chart';
import { containerOf, nameOf, PATIENCE } from './ray-start/containers';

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
