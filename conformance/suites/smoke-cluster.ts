import { node } from '../rig/cluster/nodes';
import type { Manifest } from '../rig/cluster/objects';
import type { Outcome } from '../rig/cluster/outcome';
import type { Suite } from '../rig/suite';
import {
  clusterQueue,
  FLAVORS,
  kueueObject,
  manifest,
  NODES,
  podSpec,
  QUEUED,
  rayCluster,
  raySpec,
} from './smoke/fixtures';

const QUEUE = [
  ...NODES,
  ...FLAVORS,
  clusterQueue(['cpu']),
  kueueObject('LocalQueue', 'queue', { clusterQueue: 'queue' }),
];
const TAINTED = node('tainted', { taints: [{ key: 'gpu', effect: 'NoSchedule' }], allocatable: { cpu: 64 } });

const template = { spec: podSpec(1) };
const job = { parallelism: 2, template: { spec: { ...podSpec(1), restartPolicy: 'Never' } } };
const labels = { app: 'web' };
const replicated = { replicas: 2, selector: { matchLabels: labels }, template: { ...template, metadata: { labels } } };

function queued(apiVersion: string, kind: string, spec: object): Manifest[] {
  return [...QUEUE, manifest(apiVersion, kind, 'work', spec, QUEUED)];
}

/** The last object of each is the workload: its outcome, a part of the message, and how many pods are bound. */
const SCENARIOS: [string, Manifest[], Outcome, string, number][] = [
  ['untolerated taint', [TAINTED, rayCluster(raySpec(1))], 'unschedulable', 'untolerated taint', 0],
  ['no rack is large enough', [...QUEUE, rayCluster(raySpec(3), QUEUED)], 'not-admitted', 'topology', 0],
  ['no LocalQueue', [...NODES, rayCluster(raySpec(1), QUEUED)], 'not-admitted', "doesn't exist", 0],
  ['unknown field', [rayCluster(raySpec(1, { replica: 1 }))], 'rejected', 'unknown field', 0],
  ['bad queue name', [rayCluster(raySpec(1), { 'kueue.x-k8s.io/queue-name': 'A_b' })], 'rejected', 'webhook', 0],
  ['minimum over maximum', [rayCluster(raySpec(1, { minReplicas: 2 }))], 'refused', 'minReplicas', 0],
  [
    'negative request',
    [...NODES, rayCluster(raySpec(1, { template: { spec: podSpec(-1) } }))],
    'pods-refused',
    'cpu',
    1,
  ],
  ['suspended', [rayCluster({ ...raySpec(1), suspend: true })], 'accepted', '', 0],
  [
    'RayJob',
    queued('ray.io/v1', 'RayJob', {
      entrypoint: 'true',
      shutdownAfterJobFinishes: true,
      submitterPodTemplate: job.template,
      rayClusterSpec: raySpec(1),
    }),
    'bound',
    '',
    3,
  ],
  ['RayService', queued('ray.io/v1', 'RayService', { rayClusterConfig: raySpec(1) }), 'bound', '', 2],
  ['Pod', queued('v1', 'Pod', podSpec(1)), 'bound', '', 1],
  ['Job', queued('batch/v1', 'Job', job), 'bound', '', 2],
  ['Deployment', queued('apps/v1', 'Deployment', replicated), 'bound', '', 2],
  ['StatefulSet', queued('apps/v1', 'StatefulSet', replicated), 'bound', '', 2],
  [
    'JobSet',
    queued('jobset.x-k8s.io/v1alpha2', 'JobSet', {
      replicatedJobs: [{ name: 'a', replicas: 2, template: { spec: { ...job, completions: 2 } } }],
    }),
    'bound',
    '',
    4,
  ],
  [
    'LeaderWorkerSet',
    queued('leaderworkerset.x-k8s.io/v1', 'LeaderWorkerSet', {
      replicas: 2,
      leaderWorkerTemplate: { size: 2, workerTemplate: template },
    }),
    'bound',
    '',
    4,
  ],
];

/** Proves the rig, not rayfit: the control plane gives every outcome where it plainly must. */
export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const topology = context.tally('a queued RayCluster with topology');
  const [ray] = await plane.observe([rayCluster(raySpec(2), QUEUED), ...QUEUE]);
  const workers = ray?.pods.filter(({ metadata }) => metadata.labels?.['ray.io/group'] === 'workers');
  topology.compare(ray?.message, 'bound', ray?.outcome);
  topology.compare('nodes of the workers', ['b1', 'b2'], workers?.map(({ spec }) => spec?.nodeName).sort());
  topology.compare(
    'kubectl',
    'raycluster.ray.io/ray\n',
    (await plane.kubectl(['get', 'rayclusters', '-o=name'])).stdout,
  );

  const outcomes = context.tally('outcomes');
  for (const [name, objects, ...expected] of SCENARIOS) {
    await plane.reset();
    const { outcome, message = '', pods = [] } = (await plane.observe(objects)).at(-1) ?? {};
    const phrase = message.includes(expected[1]) ? expected[1] : message;
    outcomes.compare({ name, message }, expected, [outcome, phrase, pods.filter(({ spec }) => spec?.nodeName).length]);
  }
};
