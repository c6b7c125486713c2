// `rayfit plan --cluster` says how far a group can grow. At that size the cluster must start, and one larger it must not.
import type { Plan } from '../../../src/scheduling';
import { kueueObject, object, queue, QUEUED, rayCluster } from '../../../src/scheduling/rules/examples';
import { node } from '../../rig/cluster/nodes';
import type { Manifest } from '../../rig/cluster/objects';
import type { Outcome } from '../../rig/cluster/outcome';
import type { SuiteContext, Tally } from '../../rig/suite';
import { TARGET } from './platform';
import { User } from './user';

interface Limit {
  readonly name: string;
  /** What the cluster has beside its nodes. The plan is given none of it. */
  readonly live: readonly object[];
  readonly metadata?: typeof QUEUED;
  readonly beyond: Outcome;
}

const NODES = ['n1', 'n2'].map((name) =>
  node(name, { labels: { pool: 'cpu' }, allocatable: { cpu: 16, memory: '100Gi' } }),
);

const LIMITS: readonly Limit[] = [
  { name: 'the nodes', live: [], beyond: 'unschedulable' },
  {
    name: 'a queue',
    live: [kueueObject('ResourceFlavor', 'cpu'), ...queue({ cpu: { cpu: '20', memory: '200Gi' } })],
    metadata: QUEUED,
    beyond: 'not-admitted',
  },
  {
    name: 'a ResourceQuota',
    live: [object('v1', 'ResourceQuota', 'pods', { spec: { hard: { pods: '4' } } })],
    beyond: 'pods-refused',
  },
];

export async function comparePlans(context: SuiteContext, tally: Tally): Promise<void> {
  for (const { name, live, metadata, beyond } of LIMITS) {
    const sized = (replicas: number): object =>
      rayCluster({
        metadata,
        workers: { group: { replicas, maxReplicas: 50 }, limits: { cpu: '5' } },
      });
    const prepared = async (): Promise<User> => {
      const plane = await context.controlPlane();
      await plane.observe([...NODES, ...(live as Manifest[])]);
      return User.inNewNamespace(plane, 'default');
    };
    const outcomeAt = async (replicas: number): Promise<Outcome | undefined> =>
      (await (await prepared()).plane.observe([sized(replicas) as Manifest]))[0]?.outcome;

    const user = await prepared();
    const plan = await user.json<Plan>('plan', '--cluster', ...TARGET, user.write('plan.json', [sized(1)]));
    const most = plan.workloads[0]?.podSets.at(-1)?.replicas.mostThatFit;
    const real = most === undefined ? 'no limit is known' : [await outcomeAt(most), await outcomeAt(most + 1)];
    tally.compare({ name, most }, ['bound', beyond], real);
  }
}
