import { ask, type Questions } from '../rig/oracle';
import type { Suite } from '../rig/suite';
import { clusterQueue, FLAVORS, kueueObject, NODES, podSpec, rayCluster, raySpec } from './smoke/fixtures';

/** Proves the rig, not rayfit: the oracle gives the well-known answer to each question. */
export const run: Suite = async (context) => {
  const tally = context.tally('known answers');
  const check = async <Question extends keyof Questions>(
    question: Question,
    inputs: Questions[Question][0][],
    expected: unknown[],
    pick: (value: Questions[Question][1]) => unknown = (value) => value,
  ): Promise<void> => {
    const answers = await ask(question, inputs);
    const real = answers.map((answer) => (answer.error === undefined ? pick(answer.value) : 'error'));
    tally.compare({ question, answers }, expected, real);
  };

  await check('quantity', ['1.5Ki', 0.1, '1GB'], ['1536000', '100', 'error'], ({ milli }) => milli);
  await check('names', ['a.io/b', 'a b'], [true, false], ({ labelKey }) => labelKey);
  await check('yaml', ['a: [yes, 010]\n---\nb: 1', 'a: ['], [['{"a":[true,8]}', '{"b":1}'], 'error']);
  await check('cron', ['@daily', '* * *'], [true, 'error']);

  const taints = [{ key: 'gpu', effect: 'NoSchedule' }];
  await check(
    'tolerations',
    [[], [{ operator: 'Exists' }]].map((tolerations) => ({ tolerations, taints })),
    [taints[0], null],
  );
  await check(
    'nodeAffinity',
    NODES.map((node) => ({ spec: { nodeSelector: { rack: 'a' } }, node })),
    [true, false, false],
  );
  await check('podRequests', [{ containers: [{ resources: { limits: { cpu: 2 } } }] }], ['2'], ({ cpu }) => cpu?.value);
  await check(
    'podValidation',
    [1, -1].map((cpu) => ({ metadata: { name: 'pod' }, spec: podSpec(cpu) })),
    [0, 1],
    (faults) => faults.length,
  );

  await check(
    'rayValidation',
    [1, 2].map((minReplicas) => rayCluster(raySpec(1, { minReplicas }))),
    [true, 'error'],
  );
  await check('rayPods', [rayCluster(raySpec(1))], [['--num-cpus=1', '--num-cpus=3']], ({ head, workers }) =>
    [head, ...workers].map((pod) => /--num-cpus=\d+/.exec(JSON.stringify(pod))?.[0]),
  );

  // The first flavor has quota but no nodes, so Kueue must try again with the second.
  const empty = kueueObject('ResourceFlavor', 'empty', { nodeLabels: { pool: 'none' }, topologyName: 'racks' });
  const annotations = { 'kueue.x-k8s.io/podset-required-topology': 'rack' };
  const inputs = [2, 3].map((count) => ({
    objects: [...NODES, ...FLAVORS, empty, clusterQueue(['empty', 'cpu'])],
    clusterQueue: 'queue',
    podSets: [{ name: 'workers', count, template: { metadata: { annotations }, spec: podSpec(3) } }],
  }));
  await check('admission', inputs, [['cpu', 'b1', 'b2'], []], ({ podSets }) =>
    podSets.flatMap(({ flavors, domains = [] }) => [flavors?.cpu, ...domains.flatMap(({ values }) => values)]),
  );
};
